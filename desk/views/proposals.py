"""The second pair of eyes."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from core import approvals, notices
from core.errors import Conflict, NotFound, Refused
from core.listing import Badge, Cell, Link, Table
from core.models import Decision, Proposal
from desk import parts
from members.access import Request, require_staff
from members.services import proposals


def _status(proposal: Proposal) -> Badge:
    decision = getattr(proposal, "decision", None)
    if decision is None:
        return Badge("Waiting", "warn")
    return Badge(decision.get_outcome_display(), "good" if decision.outcome == Decision.Outcome.APPROVED else "plain")


def proposal_list(request: Request) -> HttpResponse:
    require_staff(request.user)
    found = Proposal.objects.select_related("book", "proposed_by", "decision__decided_by").order_by("-proposed_at")
    rows: list[list[Cell]] = [
        [
            Link(each.book.marked(each.shown["title"]), proposals.address(each)),
            _status(each),
            each.proposed_by.name,
            each.proposed_at,
            each.decision.decided_by.name if hasattr(each, "decision") else None,
        ]
        for each in sorted(found, key=lambda each: hasattr(each, "decision"))  # those that wait come first
    ]
    empty = "None yet. Declaring a default, publishing terms, accepting a result and a final allocation each come here."
    table = Table("proposals", ["Proposal", "State", "Proposed by", "Proposed", "Decided by"], rows, empty=empty)
    return render(request, "desk/proposals.html", {"proposals": table})


def proposal(request: Request, proposal_id: UUID) -> HttpResponse:
    actor = request.user
    require_staff(actor)
    if not (found := Proposal.objects.select_related("book", "proposed_by").filter(pk=proposal_id).first()):
        raise NotFound
    notices.mark_read(actor=actor, link=request.path)
    error: Refused | None = None
    if request.method == "POST":
        try:
            return _decide(request, found)
        except Conflict as refusal:
            error = refusal
        except Refused as refusal:
            if refusal.field is None:
                raise
            error = refusal
    context = {
        "proposal": found,
        "book": found.book,
        "status": _status(found),
        "decision": Decision.objects.filter(proposal=found).first(),
        "own": found.proposed_by == actor,
        "error": error,
    }
    return render(request, "desk/proposal.html", context, status=error.status if error else 200)


def _decide(request: Request, found: Proposal) -> HttpResponse:
    if "approve" in request.POST:
        destination = approvals.approve(actor=request.user, proposal=found, act=parts.act(found.kind))
        messages.success(request, f"Approved and done: {found.shown['title']}.")
        return redirect(destination)
    proposals.decline(
        actor=request.user, proposal=found, reason=request.POST.get("reason", "")[:2000].replace("\0", "")
    )
    return redirect(proposals.address(found))
