"""What a case's accepted auctions mean for the waterfall."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from auctions.models import DECIDED
from auctions.rules.documents import read_weights
from auctions.rules.weights import Weights, combine
from cases.models import Case
from core.rules.document import Node
from core.rules.money import parse


@dataclass(frozen=True)
class Grades:
    weights: dict[str, dict[str, Weights]]
    """By member and segment."""
    penalties: dict[str, int]
    """By member, before the offset."""


def of_case(case: Case) -> Grades:
    found: dict[str, dict[str, list[Weights]]] = defaultdict(lambda: defaultdict(list))
    penalties: Counter[str] = Counter()
    for auction in case.auctions.filter(state__in=DECIDED):
        for member, outcome in auction.results.latest().output["members"].items():
            found[member][auction.segment].append(read_weights(Node(outcome["exact_weights"])))
            penalties[member] += parse(outcome["penalty"], case.currency)
    weights = {
        member: {segment: combine(results) for segment, results in segments.items()}
        for member, segments in found.items()
    }
    return Grades(weights, dict(penalties))
