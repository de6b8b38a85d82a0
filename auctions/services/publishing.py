"""Publishing the Specific Terms invites the bidders."""

from collections import defaultdict

from auctions import consultation, roster, terms
from auctions.models import Auction, Participant, State, Terms
from auctions.services import drafting, lifecycle, proposing
from core import audit, clock, live
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict
from core.models import Book, House, Proposal
from core.rules.chain import digest
from members.models import Person


def propose(*, actor: Person, auction: Auction) -> Proposal:
    return proposing.propose(actor, auction, PUBLISH)


def issue(auction: Auction, actor: Person, *, change: str = "", prejudicial: bool = False) -> None:
    """Record the locked auction's terms as their next version. The caller saves the auction."""
    auction.terms_number += 1
    issued = Terms.objects.create(
        auction=auction,
        number=auction.terms_number,
        content=terms.content(auction),
        change=change,
        prejudicial=prejudicial,
    )
    detail = {"change": change, "prejudicial": prejudicial} if change else {}
    audit.record(auction.chain, actor, "terms.published", number=issued.number, sha256=digest(issued.content), **detail)


def invite(auction: Auction, *, only: Participant | None = None) -> None:
    house, by_minimum = House.get(), defaultdict(list)
    for each in roster.standings(auction):
        if only is None or each.participant == only:
            by_minimum[each.minimum].append(each.participant.firm_id)
    what = "a hedge for " if auction.is_hedging else ""
    opening = f"{house.name} is auctioning {what}a defaulted member's portfolio"
    window = (
        f"Bidding runs from {house.local(auction.commences_at or clock.now())} to {house.local(auction.expires_at)}."
    )
    for minimum, firms in by_minimum.items():
        live.changed(*map(live.firm_topic, firms))
        if minimum:
            size = "" if auction.is_single else f" for at least {minimum:,} of the {auction.units:,} units"
            body = f"{opening}, and your firm must bid{size}. {window} {terms.SANCTIONS[auction.kind]}"
            roster.tell(auction, "You must bid", body, firms=firms)
        else:
            roster.tell(auction, "You may bid", f"{opening}. Your firm may bid, but need not. {window}", firms=firms)


def _describe(book: Book, arguments: Arguments) -> Summary:
    auction = drafting.lock_draft(Auction.objects.get(pk=arguments["auction"]))
    drafting.check_timetable(auction)
    drafting.check_unit(auction)
    consultation.check(auction)
    invitees = list(roster.invitees(auction))
    if not invitees:
        raise Conflict(f"Nobody is invited. {'Appoint' if auction.is_hedging else 'Invite'} at least one member.")
    must = [each.firm.name + ("" if auction.is_single else f" ({each.minimum:,})") for each in invitees if each.minimum]
    may = [each.firm.name + (f" ({each.decision})" if each.decision else "") for each in invitees if not each.minimum]
    facts = terms.written(terms.facts(terms.content(auction)))
    facts += [("Must bid", "; ".join(must) or "Nobody"), ("May bid", "; ".join(may) or "Nobody")]
    if remainder := auction.unit.remainder:
        facts.append(("Remainder", f"{len(remainder):,} positions do not divide into the units, and stay out"))
    if how := consultation.departure(auction):
        facts.append(("Committee", f"{how} Reason: {auction.departure}"))
    return proposing.summary(
        auction,
        f"Publish the terms of {auction.title}",
        facts,
        "The invitees are told at once, and can download the portfolio.",
        basis=[auction.unit.trades, auction.unit.shown_columns],
    )


def _publish(proposal: Proposal) -> str:
    auction, now = Auction.objects.get(pk=proposal.arguments["auction"]), clock.now()
    auction.announced_at, auction.commences_at = now, max(auction.commences_at or now, now)
    issue(auction, proposal.proposed_by)
    audit.record(auction.case.chain, proposal.proposed_by, "auction.announced", auction=auction.reference)
    lifecycle.move(auction, State.OPEN if auction.commences_at == now else State.ANNOUNCED)
    invite(auction)
    return roster.address(auction)


PUBLISH = Act("auctions.publish", _describe, _publish)
