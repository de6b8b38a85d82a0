"""A case's allocation on a copy, with other losses, prices or grades. Nothing is stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache

from auctions import grades
from auctions.models import DECIDED, Auction, Result
from auctions.rules import single_unit
from auctions.rules.documents import read_auction, write_result
from auctions.rules.formats import decide
from auctions.rules.weights import ONE, Weights
from auctions.services import disclosure
from cases.models import Case
from core.errors import Refused
from core.rules.money import Amount, times
from members.models import Group, Person
from waterfall import drafts, selectors
from waterfall.rules.allocation import Allocation, allocate
from waterfall.rules.documents import minor, read_waterfall
from waterfall.rules.inputs import Member, Waterfall

GRADES = {
    "non_bidder": ("Non-bidder", Weights(non_bidder=ONE)),
    "insufficient": ("Insufficient: all juniorised", Weights(junior=ONE)),
    "medium": ("Medium: half juniorised", Weights(junior=Fraction(1, 2))),
    "standard": ("Sufficient: standard", Weights()),
    "senior": ("Seniorised", Weights(senior=ONE)),
}


@dataclass(frozen=True)
class Price:
    """One that can be changed: an accepted auction's best, or what a portfolio that is still held would fetch."""

    id: str
    segment: str
    label: str
    now: Amount
    result: Result | None = None


@dataclass(frozen=True)
class Regrading:
    member: str
    segment: str
    grade: str


@dataclass(frozen=True)
class Changes:
    losses: Mapping[str, int] = field(default_factory=dict)
    """In place of a segment's loss. What a changed price costs comes on top."""
    prices: Mapping[str, int] = field(default_factory=dict)
    grades: Sequence[Regrading] = ()


class WhatIf:
    def __init__(self, actor: Person, case: Case) -> None:
        shown = selectors.allocation(actor, case)
        self.actor, self.case = actor, case
        self.actual = shown.allocation if isinstance(shown, drafts.Draft) else allocate(read_waterfall(shown.input))

    @cached_property
    def results(self) -> dict[Auction, Result]:
        accepted = self.case.auctions.filter(state__in=DECIDED)
        return {each: found for each in accepted if (found := disclosure.result(actor=self.actor, auction=each))}

    @cached_property
    def prices(self) -> dict[str, Price]:
        found = [
            Price(
                str(auction.pk),
                auction.segment,
                f"Winning price in {auction.title}",
                Amount(minor(result.output["fills"][0]["price"]), auction.currency),
                result,
            )
            for auction, result in self.results.items()
            if result.output["fills"]
        ]
        found += [
            Price(
                str(each.pk),
                each.segment,
                f"Price for what is still held of {each.title}",
                Amount(times(each.settlement_value, each.held), each.currency),
            )
            for each in self.case.portfolios.prefetch_related("disposals")
            if each.held
        ]
        return {price.id: price for price in sorted(found, key=lambda price: price.label)}

    def run(self, changes: Changes) -> Allocation:
        given = self.actual.waterfall
        losses = {each.segment: each.loss for each in given.segments}
        if unknown := changes.losses.keys() - losses.keys():
            raise Refused(f"The case has no segment {min(unknown)}.", field="losses")
        losses |= changes.losses
        outputs = {}
        for key, wanted in changes.prices.items():
            price = self.price(key)
            if price.result is None:
                losses[price.segment] += self.case.convert(price.now.minor - wanted, price.now.currency)
            elif wanted != price.now.minor:
                output = outputs[price.result.auction_id] = _rerun(price.result, wanted - price.now.minor)
                losses[price.segment] += minor(price.result.output["converted_proceeds"])
                losses[price.segment] -= minor(output["converted_proceeds"])
        members = {each.member: each for each in given.members}
        if outputs:
            graded = grades.of_case(self.case, outputs=outputs)
            members = {key: drafts.with_grades(member, graded) for key, member in members.items()}
        for (key, segment), grade in {(each.member, each.segment): each.grade for each in changes.grades}.items():
            if key not in members or segment not in losses:
                raise Refused(f"The case has no surviving member {key}, or no segment {segment}.", field="grades")
            members[key] = self._regraded(members[key], segment, grade, given)
        segments = tuple(replace(each, loss=losses[each.segment]) for each in given.segments)
        return allocate(replace(given, segments=segments, members=tuple(members.values())))

    def price(self, key: str) -> Price:
        if key not in self.prices:
            raise Refused(f"{key} is neither an accepted auction of this case nor a portfolio held.", field="prices")
        return self.prices[key]

    def _regraded(self, member: Member, segment: str, grade: str, given: Waterfall) -> Member:
        """The grade also decides the penalty of a single-unit auction, whether held already or still to come."""
        outputs = [
            result.output
            for auction, result in self.results.items()
            if auction.segment == segment and auction.is_single
        ]
        penalty = member.penalty
        penalty -= sum(
            minor(each["members"][member.member]["penalty"]) for each in outputs if member.member in each["members"]
        )
        if grade == "non_bidder" and (outputs or Group.of(segment).is_otc):
            held = dict(self.case.figures.filter(segment=segment).values_list("firm__key", "contribution"))
            own, total = held.get(member.member, 0), sum(held.values())
            penalty += single_unit.penalty(contribution=own, total=total, rulebook=given.rulebook)
        return replace(member, weights={**member.weights, segment: GRADES[grade][1]}, penalty=max(penalty, 0))


@lru_cache(maxsize=3)
def kept(actor: Person, case: Case, page: str) -> WhatIf:
    """The copy behind one open page. A slider then waits only for the rules, and not for the case to be read again."""
    return WhatIf(actor, case)


def _rerun(result: Result, by: int) -> dict:
    """The auction cleared and graded again, with each winning line's prices moved."""
    auction, won = read_auction(result.input), {fill["line"] for fill in result.output["fills"]}
    lines = tuple(
        replace(line, bid=line.bid + by, ask=None if line.ask is None else line.ask + by) if line.id in won else line
        for line in auction.lines
    )
    return write_result(decide(replace(auction, lines=lines)))
