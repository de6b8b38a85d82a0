"""Making an allocation final, correcting it, repaying a recovery and overruling a safeguard."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from cases import selectors as case_selectors
from cases.models import Case
from core.errors import NotFound
from core.forms import ReasonForm, form_page, posted
from core.rules.money import Amount
from members.access import Request, require_officer
from members.services import proposals
from waterfall import dues, services
from waterfall.forms import CorrectionForm, RecoveryForm
from waterfall.models import Waiver
from waterfall.services import adjusting, waiving

WAIVERS = {
    Waiver.Kind.BAR: (
        "Use the members' money in {}",
        "The rules keep the survivors' contributions and assessments from a segment unless all members concerned had "
        "the chance to bid for it. Say why they should be used all the same.",
    ),
    Waiver.Kind.UNFUNDED: (
        "Confirm that {} has no contributions",
        "Its loss will then be met from what members hold in other segments. If an import is missing, do that instead.",
    ),
}


def officers_case(request: Request, case_id: UUID) -> Case:
    case = case_selectors.case(request.user, case_id)
    require_officer(request.user)
    return case


@require_POST
def finalise(request: Request, case_id: UUID) -> HttpResponse:
    case = case_selectors.case(request.user, case_id)
    return redirect(proposals.address(services.propose_final(actor=request.user, case=case)))


def correct(request: Request, case_id: UUID) -> HttpResponse:
    case = officers_case(request, case_id)

    def submit(data: dict[str, Any]) -> HttpResponse:
        amount = Amount(data["amount"], data["currency"])
        chosen = {name: data[name] for name in ("segment", "rate", "reason")}
        proposal = adjusting.propose_correction(actor=request.user, case=case, amount=amount, **chosen)
        return redirect(proposals.address(proposal))

    intro = "The waterfall runs again with the corrected loss. You see who bears more or less before anyone approves."
    form = CorrectionForm(case=case, **posted(request))
    return form_page(
        request, form, submit, title="Correct the loss", intro=intro, button="Propose", case=case, book=case.book
    )


def recover(request: Request, case_id: UUID) -> HttpResponse:
    case = officers_case(request, case_id)

    def submit(data: dict[str, Any]) -> HttpResponse:
        return redirect(proposals.address(adjusting.propose_recovery(actor=request.user, case=case, **data)))

    claims = dues.claims_to_repay(case)
    initial = {"amount": claims, "from_claims": True, "reason": "Residual claims paid."} if claims > 0 else {}
    form = RecoveryForm(currency=case.currency, claims_paid=claims > 0, initial=initial, **posted(request))
    intro = (
        "Money that comes in later, such as a dividend from the defaulter's estate, is repaid in reverse order of the "
        "layers. You see who is repaid before anyone approves."
    )
    return form_page(
        request, form, submit, title="Record a recovery", intro=intro, button="Propose", case=case, book=case.book
    )


def waive(request: Request, case_id: UUID, kind: str) -> HttpResponse:
    case, segment = officers_case(request, case_id), request.GET.get("segment", "")
    if kind not in Waiver.Kind.values or segment not in case.loss_lines.values_list("segment", flat=True):
        raise NotFound

    def submit(data: dict[str, Any]) -> HttpResponse:
        waiving.waive(actor=request.user, case=case, segment=segment, kind=kind, **data)
        messages.success(request, "It is recorded. The approver of the next version will read your reason.")
        return redirect("waterfall:allocation", case.pk)

    title, intro = WAIVERS[Waiver.Kind(kind)]
    frame: dict[str, Any] = {"title": title.format(segment), "intro": intro, "case": case, "book": case.book}
    return form_page(request, ReasonForm(**posted(request)), submit, button="Record", **frame)
