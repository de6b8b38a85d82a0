"""The bidder's what-if. It reads the auction's terms and the firm's own figures, and nothing of any other firm."""

from uuid import UUID

from auctions import roster
from auctions import selectors as auction_selectors
from auctions.models import Auction
from auctions.rules import auction as rules
from core.errors import Conflict, NotFound, Refused
from members.models import Person
from waterfall import standing
from waterfall.rules.bid_cost import Assumed, Cost, Known, compare


def auction_for(actor: Person, auction_id: UUID) -> Auction:
    """Only a clearing member has a contribution at stake."""
    auction = auction_selectors.auction(actor, auction_id)
    if actor.firm is None or actor.firm.clears_through_id:
        raise NotFound
    if not auction.takes_bids:
        raise Conflict("This is offered only while the auction's window is open.")
    return auction


def known(actor: Person, auction: Auction) -> Known:
    case, segment = auction.case, auction.segment
    places = [each for each in roster.standings(auction, member=actor.firm_id) if each.participant.firm == actor.firm]
    if not places:
        raise Conflict("Your firm is suspended from this auction.")
    own = standing.of(case.book, case=case).members[places[0].participant.firm.key]
    held, required = own.contributions.get(segment, 0), own.assessment_base.get(segment, 0)
    return Known(
        terms=rules.Auction(
            rulebook=case.rulebook,
            currency=auction.currency,
            rate=case.rate(auction.currency),
            format=auction.kind,
            units=auction.units,
            unit_margin=0 if auction.is_two_sided else auction.unit_margin,  # it would give the side away
            risk_parameter=auction.risk_parameter or 0,
            participants=(),
            lines=(),
        ),
        minimum=places[0].minimum,
        held=held,
        held_elsewhere=sum(own.contributions.values()) - held,
        required=required,
        required_elsewhere=sum(own.assessment_base.values()) - required,
        assessed=own.assessed,
    )


def costs(facts: Known, *, price: int | None = None, units: int | None = None, **assumptions: object) -> list[Cost]:
    """`assumptions` are fields of `Assumed`. The firm bids for its minimum, and the others for all, unless given."""
    most = facts.terms.units
    given: dict = {"others_units": most} | {name: value for name, value in assumptions.items() if value is not None}
    assumed, units = Assumed(**given), units or facts.minimum or 1
    for name, count in (("units", units), ("others_units", assumed.others_units)):
        if count > most:
            raise Refused(f"The auction has {most:,} unit{'s' * (most > 1)}.", field=name)
    for name in ("loss", "others", "others_elsewhere", "residual_loss"):
        if getattr(assumed, name) < 0:
            raise Refused("This amount cannot be negative.", field=name)
    if assumed.others_non_bidding + assumed.others_juniorised > 1:
        raise Refused("With the non-bidders' share, this is more than 100%.", field="others_juniorised")
    return compare(facts, assumed, price=price, units=units)
