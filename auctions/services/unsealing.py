"""The one place where bids are opened for anyone but their own firm."""

from auctions import roster, sealing
from auctions.models import Auction, Result
from auctions.rules import auction as rules
from auctions.rules.clearing import Line
from auctions.rules.documents import write_auction, write_result
from auctions.rules.single_unit import decide
from core import clock
from core.errors import Conflict
from core.rules.chain import digest


def line_id(bid_id: object, index: int) -> str:
    return f"{bid_id}/{index}"


def unseal(auction: Auction) -> dict[str, object]:
    """Clear and grade a locked auction, store the result, and return what the audit log says of it."""
    if clock.now() <= auction.expires_at:
        raise Conflict("Bids cannot be unsealed before the expiry.")
    case, invitees = auction.case, {each.firm_id: each for each in roster.invitees(auction)}
    held = dict(case.figures.filter(segment=auction.segment).values_list("firm", "contribution"))
    bids = [bid for bid in auction.bids.all() if bid.firm_id in invitees]
    given = rules.Auction(
        rulebook=case.rulebook,
        currency=auction.currency,
        rate=case.rate(auction.currency),
        units=auction.units,
        unit_margin=auction.unit_margin,
        total_contributions=sum(held.values()),
        participants=tuple(
            rules.Participant(each.firm.key, each.minimum, held.get(firm_id, 0)) for firm_id, each in invitees.items()
        ),
        lines=tuple(
            Line(line_id(bid.pk, index), invitees[bid.firm_id].firm.key, quote.units, quote.bid)
            for bid in bids
            for index, quote in enumerate(sealing.unseal(auction, bid))
        ),
    )
    result = Result.objects.create(auction=auction, input=write_auction(given), output=write_result(decide(given)))
    return {"bids": len(bids), "sha256": digest([result.input, result.output])}
