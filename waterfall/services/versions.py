"""What every final version does: it is stored, the ledger moves, and each member gets its statement."""

from collections.abc import Iterator
from typing import Any

from django.urls import reverse

from cases.models import Case
from core import audit, ledger, live, notices
from core.business_days import add_business_days
from core.errors import Conflict
from core.models import Proposal
from core.rules.chain import digest
from members import audience
from members.models import Firm
from waterfall import accounts, postings, safeguards, standing
from waterfall.drafts import Draft
from waterfall.models import Allocation, Statement
from waterfall.rules.documents import minor, read_waterfall
from waterfall.rules.statement import statement

CALLED = ("assessment", "penalty_due", "fine", "residual_claim")


def check(draft: Draft) -> None:
    """Refuse what should never become final."""
    read_waterfall(draft.input)  # an amount too large to be read back could not be verified
    if unfunded := safeguards.unfunded(draft.case, draft.allocation):
        raise Conflict(
            f"No surviving member has a contribution in {', '.join(unfunded)}, yet its loss reaches the members. "
            "Import the contributions, or confirm on the allocation's page that there are none."
        )


def store(draft: Draft, proposal: Proposal, *, before: Draft | None = None, kind: str, reason: str = "") -> str:
    """Approval holds the book's lock, so no other case has spent these balances since they were read."""
    case = draft.case
    previous = case.allocations.only("number").order_by("number").last()
    stored = Allocation.objects.create(
        case=case,
        number=previous.number + 1 if previous else 1,
        kind=kind,
        reason=reason,
        input=draft.input,
        output=draft.output,
        basis=draft.basis,
        proposal=proposal,
    )
    memo = f"Loss allocation of {case.reference}, version {stored.number}"
    ledger.post(case.book, postings.moves(draft, before), memo=memo)
    if draft.clients:
        draft.clients.book(accounts.loss(case))
    statements = Statement.objects.bulk_create(_statements(stored, previous), batch_size=200)
    fingerprint = digest([stored.input, stored.output])
    audit.record(case.chain, proposal.proposed_by, "allocation.final", version=stored.number, sha256=fingerprint)
    what = f"has a new version: {stored.get_kind_display().lower()}" if previous else "is final"
    notices.send(
        audience.people_of(case.book, [each.firm_id for each in statements]),
        book=case.book,
        subject=f"The loss allocation of case {case.reference} {what}",
        body="Sign in to see your firm's own statement, with anything that is due and by when.",
        link=reverse("waterfall:charge", args=[stored.pk]),
    )
    live.changed(live.STAFF)
    return reverse("waterfall:allocation", args=[case.pk])


def _statements(stored: Allocation, previous: Allocation | None) -> Iterator[Statement]:
    case: Case = stored.case
    firms = dict(Firm.objects.values_list("key", "pk"))
    earlier = {each.firm_id: each for each in previous.statements.all()} if previous else {}
    next_day = add_business_days(standing.today(), 1)
    period, _ = standing.capped_period(case.book, case)
    refill_day = max(next_day, period.end) if period else next_day
    for member in stored.input["members"]:
        content, old = statement(member, stored.input, stored.output), earlier.get(firms[member["member"]])
        # A new version gives more time only to a member from which it asks more.
        yield Statement(
            allocation=stored,
            firm_id=firms[member["member"]],
            content=content,
            pay_by=old.pay_by if old and not _rose(old.content, content, *CALLED) else next_day,
            replenish_by=old.replenish_by if old and not _rose(old.content, content, "to_replenish") else refill_day,
        )


def _rose(old: dict[str, Any], new: dict[str, Any], *figures: str) -> bool:
    return any(minor(new[name]) > minor(old[name]) for name in figures)
