"""The one place where bids are opened for anyone but their own firm."""

from auctions import roster, sealing
from auctions.models import Auction, Result, SpreadWaiver, State
from auctions.rules import auction as rules
from auctions.rules.clearing import Line, Side
from auctions.rules.documents import write_auction, write_result
from auctions.rules.formats import decide
from core import audit, clock, live
from core.errors import Conflict
from core.rules.chain import digest
from members.models import Person


def line_id(bid_id: object, index: int) -> str:
    return f"{bid_id}/{index}"


def bid_id(line: str) -> str:
    return line.partition("/")[0]


def unseal(auction: Auction, cause: str = "") -> dict[str, object]:
    """Clear and grade a locked auction, store the result, and return what the audit log says of it."""
    if clock.now() <= auction.expires_at:
        raise Conflict("Bids cannot be unsealed before the expiry.")
    return store(auction, _given(auction), cause)


def store(auction: Auction, given: rules.Auction, cause: str) -> dict[str, object]:
    written, decided = write_auction(given), write_result(decide(given))
    Result.objects.create(auction=auction, input=written, output=decided, cause=cause)
    live.changed(live.STAFF)
    return {"bids": len({bid_id(line.id) for line in given.lines}), "sha256": digest([written, decided])}


def rework(auction: Auction, actor: Person | None, cause: str) -> None:
    """After a decision of staff, a locked auction that is closed gets a new result, which needs accepting anew."""
    if auction.state == State.CLOSED:
        Auction.objects.filter(pk=auction.pk).update(acceptance=None)
        audit.record(auction.chain, actor, "result.replaced", cause=cause, **unseal(auction, cause))


def is_stale(auction: Auction) -> bool:
    """Whether a participant has defaulted since the result was worked out."""
    members = roster.invitees(auction).filter(firm__clears_through=None).values_list("firm__key", flat=True)
    return set(members) != set(auction.results.latest().output["members"])


def _given(auction: Auction) -> rules.Auction:
    case, invitees = auction.case, {each.firm_id: each for each in roster.invitees(auction)}
    held = dict(case.figures.filter(segment=auction.segment).values_list("firm", "contribution"))
    minimums = roster.minimums(auction, invitees.values())
    lines = tuple(
        Line(line_id(bid.pk, index), invitees[bid.firm_id].firm.key, q.units, q.bid, q.ask, q.all_or_nothing)
        for bid in auction.bids.filter(voiding=None)
        if bid.firm_id in invitees and (bid.client_id or bid.firm_id) in invitees
        for index, q in enumerate(sealing.unseal(auction, bid))
    )
    waived = {str(each) for each in SpreadWaiver.objects.filter(bid__auction=auction).values_list("bid", flat=True)}
    return rules.Auction(
        format=auction.kind,
        side=Side(auction.side),
        rulebook=case.rulebook,
        currency=auction.currency,
        rate=case.rate(auction.currency),
        units=auction.units,
        unit_margin=auction.unit_margin,
        max_spread=auction.max_spread or 0,
        distance=auction.distance or 0,
        risk_parameter=auction.risk_parameter or 0,
        total_contributions=sum(held.values()),
        participants=tuple(
            rules.Participant(each.firm.key, minimums[firm_id], held.get(firm_id, 0))
            for firm_id, each in invitees.items()
            if not each.is_client
        ),
        lines=lines,
        spread_waived=frozenset(line.id for line in lines if bid_id(line.id) in waived),
    )
