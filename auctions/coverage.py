"""A bidder's units against its minimum, with and without lines that it has yet to place."""

from collections.abc import Sequence
from dataclasses import dataclass

from auctions import roster
from auctions.models import Auction
from auctions.rules import auction as rules
from auctions.rules.exposure import cost_of_missing
from auctions.rules.quote import Quote
from members.models import Firm


@dataclass(frozen=True)
class Coverage:
    minimum: int
    placed: int
    covered: int
    cost: str

    @property
    def short(self) -> int:
        return max(self.minimum - self.covered, 0)


def standing(auction: Auction, firm: Firm) -> tuple[roster.Standing | None, list[Firm]]:
    """The firm's own, unless it is suspended, and the clients that it may bid for."""
    found = roster.standings(auction, member=firm.clears_through_id or firm.pk)
    own = next((each for each in found if each.participant.firm_id == firm.pk), None)
    return own, [each.participant.firm for each in found if each.participant.firm.clears_through_id == firm.pk]


def of(auction: Auction, own: roster.Standing | None, quotes: Sequence[Quote] = ()) -> Coverage:
    minimum, placed = (own.minimum, own.covered) if own else (0, 0)
    covered = min(placed + sum(quote.units for quote in quotes), auction.units)
    if auction.is_single or covered >= minimum:
        return Coverage(minimum, placed, covered, "")
    terms = rules.Auction(
        format=auction.kind,
        rulebook=auction.case.rulebook,
        currency=auction.currency,
        rate=auction.case.rate(auction.currency),
        units=auction.units,
        unit_margin=auction.unit_margin,
        participants=(),
        lines=(),
    )
    return Coverage(minimum, placed, covered, cost_of_missing(terms, minimum=minimum, covered=covered))
