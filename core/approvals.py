"""Propose, then approve: a grave act runs when a second person agrees to exactly what was shown."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from core import audit, live
from core.actor import Actor
from core.errors import Conflict, Forbidden, Refused
from core.locks import lock
from core.models import Book, Decision, Proposal

Arguments = dict[str, Any]


@dataclass(frozen=True)
class Summary:
    """What the approver reads."""

    title: str
    facts: list[tuple[str, str]]
    consequence: str
    chain: str
    """The audit chain that records the proposal and its decision."""
    link: str = ""
    case: str = ""
    """The id of the case whose page lists it."""
    basis: str = ""
    """A digest of whatever else the act depends on, so that a change to it voids the proposal."""

    def stored(self) -> dict[str, Any]:
        return json.loads(json.dumps(asdict(self)))


@dataclass(frozen=True)
class Act:
    kind: str
    describe: Callable[[Book, Arguments], Summary]
    """Takes the act's locks, raises Refused if it cannot run now, and says what it would do."""
    run: Callable[[Proposal], str]
    """Does it, and returns the address of the page to go on to."""


def pending() -> QuerySet[Proposal]:
    return Proposal.objects.filter(decision=None).select_related("proposed_by", "book").order_by("proposed_at")


def waiting(act: Act, subject: object) -> Proposal | None:
    return pending().filter(kind=act.kind, subject=str(subject)).first()


@transaction.atomic
def propose(*, actor: Actor, book: Book, act: Act, subject: object, arguments: Arguments) -> Proposal:
    """Store the act. In a drill without four eyes it also runs. The caller has checked the actor's role."""
    book = lock(book)
    if pending().filter(book=book, kind=act.kind, subject=str(subject)).exists():
        raise Conflict("This is already waiting for approval. Withdraw that proposal to make another.")
    summary = act.describe(book, arguments)
    proposal = Proposal.objects.create(
        book=book,
        kind=act.kind,
        subject=str(subject),
        arguments=arguments,
        shown=summary.stored(),
        proposed_by_id=actor.pk,
    )
    audit.record(summary.chain, actor, "proposal.made", proposal=str(proposal.pk), shown=proposal.shown)
    live.changed(live.STAFF)
    if not book.four_eyes:
        _decide(proposal, actor, Decision.Outcome.APPROVED, "This drill runs without a second person.")
        act.run(proposal)
    return proposal


def approve(*, actor: Actor, proposal: Proposal, act: Act) -> str:
    """Run the act and return the page to go on to. If anything has changed since, void the proposal and refuse."""
    _require_second_person(actor, proposal)
    with transaction.atomic():
        _lock_undecided(proposal)
        try:
            same = act.describe(proposal.book, proposal.arguments).stored() == proposal.shown
            obstacle = "" if same else "Its figures have changed since it was proposed."
        except Refused as refusal:
            obstacle = refusal.message
        if not obstacle:
            _decide(proposal, actor, Decision.Outcome.APPROVED, "")
            return act.run(proposal)
        _decide(proposal, actor, Decision.Outcome.VOID, obstacle)
    raise Conflict(f"Nothing was done, and the proposal is void. {obstacle}", code="void")


@transaction.atomic
def decline(*, actor: Actor, proposal: Proposal, reason: str) -> None:
    """An approver rejects a proposal; its author withdraws it."""
    own = actor.pk == proposal.proposed_by_id
    if not own:
        _require_second_person(actor, proposal)
        if not reason.strip():
            raise Refused("Say why, so that the proposer can mend it.", field="reason")
    _lock_undecided(proposal)
    _decide(proposal, actor, Decision.Outcome.WITHDRAWN if own else Decision.Outcome.REJECTED, reason)


def _require_second_person(actor: Actor, proposal: Proposal) -> None:
    if not actor.is_approver:
        raise Forbidden("Only an approver can decide on a proposal.")
    if actor.pk == proposal.proposed_by_id:
        raise Forbidden("You made this proposal, so another approver must decide on it.")


def _lock_undecided(proposal: Proposal) -> None:
    lock(proposal.book)
    if decision := Decision.objects.filter(proposal=proposal).first():
        raise Conflict(f"This proposal is already {decision.outcome}.")


def _decide(proposal: Proposal, actor: Actor, outcome: str, reason: str) -> None:
    Decision.objects.create(proposal=proposal, outcome=outcome, reason=reason, decided_by_id=actor.pk)
    audit.record(proposal.shown["chain"], actor, f"proposal.{outcome}", proposal=str(proposal.pk), reason=reason)
    live.changed(live.STAFF)
