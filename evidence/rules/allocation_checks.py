"""One version of the loss allocation, against the rules, the auctions and the loss that it rests on."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from auctions.rules import hedging
from auctions.rules.documents import read_weights, write_weights
from auctions.rules.weights import Weights, combine
from core.rules import money
from core.rules.document import Node
from evidence.calc import KINDS
from evidence.rules.auction_checks import Exported
from evidence.rules.chains import Document
from evidence.rules.differences import differences, recomputed
from waterfall.rules.statement import statement


def faults(allocation: Document, *, case: Document, rulebook: Document, auctions: Sequence[Exported]) -> Iterator[str]:
    given, output = allocation["input"], allocation["output"]
    accepted = [each for each in auctions if each.is_accepted]
    yield from recomputed("waterfall", given, output)
    yield from differences(given["rulebook"], rulebook, "rulebook")
    yield from _grades(given, accepted)
    yield from _losses(allocation, case)
    yield from _proceeds(allocation["basis"]["claim"], accepted)
    statements = {member["member"]: statement(member, given, output) for member in given["members"]}
    yield from differences(allocation["statements"], statements, "statements")


def _grades(given: Document, accepted: Sequence[Exported]) -> Iterator[str]:
    currency = given["currency"]
    outcomes: dict[str, dict[str, list[tuple[str, Document]]]] = defaultdict(lambda: defaultdict(list))
    penalties: Counter[str] = Counter()
    for each in accepted:
        output = each.results[-1]["output"]
        for member, outcome in output["members"].items():
            outcomes[member][each.auction["segment"]].append((output["format"], outcome))
            if output["format"] == "single_unit":
                penalties[member] += money.parse(outcome["penalty"], currency)
    for member in given["members"]:
        key = member["member"]
        weights = {segment: write_weights(_combined(found)) for segment, found in outcomes[key].items()}
        yield from differences(member["weights"], weights, f"by the auctions, {key}'s weights")
        penalty = money.plain(penalties[key], currency)
        yield from differences(member["penalty"], penalty, f"by the auctions, {key}'s penalty")


def _combined(outcomes: Sequence[tuple[str, Document]]) -> Weights:
    hedges = [outcome for kind, outcome in outcomes if kind == "hedging" and outcome["minimum"]]
    pooled = hedging.weights(**{name: sum(each[name] for each in hedges) for name in ("minimum", "missed", "won")})
    return combine([pooled, *(read_weights(Node(o["exact_weights"])) for kind, o in outcomes if kind != "hedging")])


def _losses(allocation: Document, case: Document) -> Iterator[str]:
    currency, basis = case["currency"], allocation["basis"]
    claimed: Counter[str] = Counter()
    for line in basis["claim"]:
        rate = Fraction(case["rates"].get(line["currency"], 1))
        original = money.parse(line["original"], line["currency"])
        amount = money.convert(original, source=line["currency"], target=currency, rate=rate)
        yield from differences(line["amount"], money.plain(amount, currency), f"the loss line {line['description']!r}")
        claimed[line["segment"]] += amount
    losses = {each["segment"]: each["loss"] for each in allocation["input"]["segments"]}
    if basis["clients"]:
        left = KINDS["lsoc-default"](basis["clients"])["to_waterfall"]
        total = money.plain(sum(money.parse(loss, currency) for loss in losses.values()), currency)
        yield from differences(total, left, "after the clients' order, the loss")
    else:
        right = {segment: money.plain(claimed[segment], currency) for segment in {*losses, *claimed}}
        yield from differences(losses, right, "by its lines, the loss")
        yield from differences(allocation["input"]["defaulter"]["collateral"], case["collateral"], "the collateral")


def _proceeds(claim: list[Document], accepted: Sequence[Exported]) -> Iterator[str]:
    booked: Counter[str] = Counter()
    for line in claim:
        booked[line["description"].lower()] -= money.parse(line["original"], line["currency"])
    for each in accepted:
        output, reference = each.results[-1]["output"], each.auction["reference"]
        description = f"{'hedging ' if output['format'] == 'hedging' else ''}auction {reference}".lower()
        amount = money.plain(booked[description], output["currency"])
        yield from differences(amount, output["proceeds"], f"in the loss, the proceeds of {reference}")
