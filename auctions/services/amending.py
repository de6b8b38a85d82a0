"""Changing a published auction. Each change is a new version of the Specific Terms."""

from datetime import datetime, timedelta
from typing import Any

from django.db import transaction

from auctions import roster, terms
from auctions.models import Auction, Reopening, State
from auctions.rules.documents import PARAMETERS
from auctions.services import disclosure, drafting, lifecycle, proposing, publishing
from cases.services.losses import lock_open
from core import clock
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict, Refused
from core.locks import lock
from core.models import Book, House, Proposal
from core.rules.chain import iso
from members.access import require_officer
from members.models import Person

TIME_TO_REVOKE = timedelta(minutes=15)


def amendable(auction: Auction) -> list[str]:
    times = drafting.TIMES if auction.state == State.ANNOUNCED else drafting.TIMES[1:]
    return [*PARAMETERS[auction.kind], *times, "notes"]


def propose(
    *, actor: Person, auction: Auction, changes: dict[str, Any], reason: str, prejudicial: bool = False
) -> Proposal:
    """`changes` has new values by the names of `amendable`. Invitees read the reason."""
    stored = {name: iso(value) if isinstance(value, datetime) else value for name, value in changes.items()}
    return proposing.propose(actor, auction, AMEND, changes=stored, reason=reason, prejudicial=prejudicial)


def extend(*, actor: Person, auction: Auction, until: datetime, reason: str) -> None:
    """Acceptance and settlement move too, if they would otherwise come sooner after the expiry than they did."""
    require_officer(actor)
    with transaction.atomic():
        auction = lock(auction)  # the sweep may be closing it at this moment
        _require_running(auction)
        if until <= auction.expires_at:
            raise Refused(f"Choose a time after the expiry, {House.get().local(auction.expires_at)}.", field="until")
        _run_until(auction, until)
        _announce(auction, actor, "Extended", reason, State(auction.state))


@transaction.atomic
def reopen(*, actor: Person, auction: Auction, until: datetime, reason: str) -> None:
    """Take bids again after unsealing. Earlier bids stand, and all are sealed until the new expiry."""
    require_officer(actor)
    lock_open(auction.case)
    auction = lock(auction)
    if auction.state != State.CLOSED:
        raise Conflict(f"The auction is {auction.state}. Only a closed one, not yet accepted, can be reopened.")
    if until <= clock.now():
        raise Refused("This time has already passed.", field="until")
    seen_by = disclosure.who_saw_bids(auction)
    Reopening.objects.create(auction=auction, result=auction.results.latest(), seen_by=seen_by, reason=reason)
    lifecycle.anchor(auction, actor, "auction.reopened", reason=reason, earlier_bids_seen_by=seen_by)
    auction.acceptance, auction.prejudicial_terms = None, 0
    _run_until(auction, until)
    told = f"{reason}\nEarlier bids stand. They had been unsealed to the clearing house's staff; new ones are sealed."
    _announce(auction, actor, "Reopened", told, State.OPEN)


def _require_running(auction: Auction) -> None:
    if not auction.is_running:
        state = "past its expiry" if auction.is_closing else auction.state
        raise Conflict(f"The auction is {state}. This can be done only between publication and expiry.")


def _run_until(auction: Auction, until: datetime) -> None:
    delay = until - auction.expires_at
    auction.expires_at, auction.accepts_at = until, auction.accepts_at + delay
    if auction.settles_at < auction.accepts_at:
        auction.settles_at += delay


def _announce(auction: Auction, actor: Person, verb: str, reason: str, state: State, prejudicial: bool = False) -> None:
    publishing.issue(auction, actor, change=f"{verb}: {reason}", prejudicial=prejudicial)
    if prejudicial:
        auction.prejudicial_terms = auction.terms_number
    lifecycle.move(auction, state)
    body = (
        f"Version {auction.terms_number} of the Specific Terms now applies. Sign in to read what changed, and why. "
        f"Bids are taken until {House.get().local(auction.expires_at)}."
    )
    if prejudicial:
        body += " The change is materially prejudicial: until then, your firm may revoke a bid that it made before."
    roster.tell(auction, verb, body)


def _amended(auction: Auction, arguments: Arguments) -> list[str]:
    """Put the changes on the auction, unsaved, and return the names of those that change something."""
    changed, allowed = [], amendable(auction)
    for name, stored in arguments["changes"].items():
        if name not in allowed:
            raise Refused(f"This cannot be amended now. These can: {', '.join(allowed)}.", field=name)
        value = datetime.fromisoformat(stored) if name in drafting.TIMES else stored
        if value != getattr(auction, name):
            setattr(auction, name, value)
            changed.append(name)
    return changed


def _as_written(auction: Auction) -> dict[str, str]:
    return dict(terms.written(terms.facts(terms.content(auction))))


def _describe(book: Book, arguments: Arguments) -> Summary:
    auction = lock(Auction.objects.get(pk=arguments["auction"]))
    _require_running(auction)
    before, spread, expiry = _as_written(auction), auction.max_spread, auction.expires_at
    if not (changed := _amended(auction, arguments)):
        raise Refused("Nothing would change.")
    drafting.check_timetable(auction)
    drafting.check_amounts(auction)
    prejudicial = arguments["prejudicial"]
    if prejudicial and changed == ["expires_at"]:
        raise Refused("A change of the expiry alone never lets bidders revoke.", field="prejudicial")
    if not prejudicial and (auction.max_spread or 0) < (spread or 0) and auction.bids.exists():
        raise Refused("A narrower spread may invalidate earlier bids, so it is prejudicial.", field="prejudicial")
    if prejudicial and auction.expires_at < clock.now() + TIME_TO_REVOKE:
        raise Refused(f"Leave bidders {TIME_TO_REVOKE.seconds // 60} minutes or more to revoke.", field="expires_at")
    if auction.expires_at < min(expiry, clock.now() + TIME_TO_REVOKE):
        # Otherwise firms would be fined for a bid that they had no time to make, or lose their time to revoke.
        message = f"An earlier expiry must leave bidders {TIME_TO_REVOKE.seconds // 60} minutes or more."
        raise Refused(message, field="expires_at")
    after = _as_written(auction)
    facts = [
        (label, f"From {before.get(label, 'none')} to {after.get(label, 'none')}")
        for label in (terms.LABELS[name] for name in changed)
    ]
    facts += [("Reason", arguments["reason"]), ("Materially prejudicial", "Yes" if prejudicial else "No")]
    bids = "Earlier bids may be revoked until the expiry." if prejudicial else "Earlier bids stand."
    title = f"Amend the terms of {auction.title}"
    return proposing.summary(auction, title, facts, f"All invitees are told. {bids}", basis=auction.terms_number)


def _amend(proposal: Proposal) -> str:
    arguments = proposal.arguments
    auction = Auction.objects.get(pk=arguments["auction"])
    before, changed = _as_written(auction), _amended(auction, arguments)
    after = _as_written(auction)
    what = "; ".join(
        label.lower() if name == "notes" else f"{label.lower()} from {before[label]} to {after[label]}"
        for name, label in terms.LABELS.items()
        if name in changed
    )
    reason = f"{what}. {arguments['reason']}"
    _announce(auction, proposal.proposed_by, "Amended", reason, State(auction.state), arguments["prejudicial"])
    return roster.address(auction)


AMEND = Act("auctions.amend", _describe, _amend)
