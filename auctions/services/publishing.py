"""Publishing the Specific Terms invites the bidders."""

from typing import Any

from auctions import roster
from auctions.models import Auction, State, Terms
from auctions.services import drafting, lifecycle
from core import audit, clock
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict
from core.models import Book, House, Proposal
from core.rules.chain import digest, iso
from core.rules.money import Amount, plain
from members.access import require_officer
from members.models import Person
from members.services import proposals


def propose(*, actor: Person, auction: Auction) -> Proposal:
    require_officer(actor)
    arguments = {"auction": str(auction.pk)}
    return proposals.propose(actor=actor, book=auction.case.book, act=PUBLISH, subject=auction.pk, arguments=arguments)


def _describe(book: Book, arguments: Arguments) -> Summary:
    auction = drafting.lock_draft(Auction.objects.get(pk=arguments["auction"]))
    drafting.check_timetable(auction)
    invitees, house = list(roster.invitees(auction)), House.get()
    if not invitees:
        raise Conflict("Nobody is invited. Invite at least one member.")
    must = [each.firm.name for each in invitees if each.minimum]
    may = [f"{each.firm.name} ({each.decision})" for each in invitees if not each.minimum]
    return Summary(
        title=f"Publish the terms of {auction.title}",
        facts=[
            ("Format", "Single unit, pay as bid"),
            ("Margin of the unit", str(Amount(auction.unit_margin, auction.currency))),
            ("Commencement", house.local(auction.commences_at) if auction.commences_at else "On approval"),
            ("Expiry", house.local(auction.expires_at)),
            ("Acceptance", house.local(auction.accepts_at)),
            ("Settlement", house.local(auction.settles_at)),
            ("Must bid", "; ".join(must) or "Nobody"),
            ("May bid", "; ".join(may) or "Nobody"),
            ("Further terms", auction.notes or "None"),
        ],
        consequence="The invitees are told at once, and can download the portfolio.",
        chain=auction.chain,
        link=roster.address(auction),
        case=str(auction.case_id),
    )


def _publish(proposal: Proposal) -> str:
    auction = Auction.objects.get(pk=proposal.arguments["auction"])
    now, house = clock.now(), House.get()
    auction.announced_at, auction.commences_at = now, max(auction.commences_at or now, now)
    terms = Terms.objects.create(auction=auction, number=1, content=_content(auction))
    audit.record(auction.chain, proposal.proposed_by, "terms.published", number=1, sha256=digest(terms.content))
    audit.record(auction.case.chain, proposal.proposed_by, "auction.announced", auction=auction.reference)
    lifecycle.move(auction, State.OPEN if auction.commences_at == now else State.ANNOUNCED)
    window = f"Bidding runs from {house.local(auction.commences_at)} to {house.local(auction.expires_at)}."
    invitees = list(roster.invitees(auction))
    roster.tell(
        auction,
        "You must bid",
        f"{house.name} is auctioning a defaulted member's portfolio, and your firm must bid. {window} "
        "A firm that does not bid owes a penalty, and its contribution is used before the others'.",
        firms=[each.firm_id for each in invitees if each.minimum],
    )
    roster.tell(
        auction,
        "You may bid",
        f"{house.name} is auctioning a defaulted member's portfolio. Your firm may bid, but need not. {window}",
        firms=[each.firm_id for each in invitees if not each.minimum],
    )
    return roster.address(auction)


def _content(auction: Auction) -> dict[str, Any]:
    times = ("announced_at", "commences_at", "expires_at", "accepts_at", "settles_at")
    return {
        **{name: getattr(auction, name) for name in ("segment", "format", "units", "currency", "notes")},
        **{name: iso(getattr(auction, name)) for name in times},
        "unit_margin": plain(auction.unit_margin, auction.currency),
        "settlement_value": plain(auction.portfolio.settlement_value, auction.currency),
    }


PUBLISH = Act("auctions.publish", _describe, _publish)
