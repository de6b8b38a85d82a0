"""The porting board, and what officers do from it."""

from collections import Counter
from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from cases import selectors as case_selectors
from cases.models import Case
from collateral import accounts, cover, selectors, settlement
from collateral import board as standing
from collateral.forms import (
    AnnouncementForm,
    ApprovalForm,
    DirectionForm,
    ExtensionForm,
    OfferForm,
    RecordedAnswerForm,
    RequestForm,
    TrusteeForm,
)
from collateral.models import PENDING, Porting
from collateral.services import period, transfers
from collateral.views.frame import act
from core import approvals
from core.errors import Conflict
from core.forms import ReasonForm, form_page, posted
from core.rules.chain import digest
from members.access import Request, require_officer
from members.services import proposals


def board(request: Request, case_id: UUID) -> HttpResponse:
    case = case_selectors.case(request.user, case_id)
    if not (porting := selectors.portings(request.user).filter(case=case).first()):
        return _announce(request, case)
    found = standing.standings(porting)
    context = {
        "case": case,
        "book": case.book,
        "porting": porting,
        "acts": request.user.is_officer and porting.is_open,
        "counts": sorted(Counter(each.badge.value for each in found).items()),
        "unoffered": transfers.unoffered(porting).count(),
        "unapproved": porting.insolvency and porting.transfers.filter(state__in=PENDING, approval="").count(),
        "termination": approvals.waiting(period.TERMINATE, case.pk),
        "board": standing.table(porting, found),
        "chart": cover.chart(cover.covers(porting.pool, accounts.holdings(porting.pool)), case.currency),
    }
    return render(request, "collateral/board.html", context)


def _announce(request: Request, case: Case) -> HttpResponse:
    pool = settlement.pool_of(case)

    def submit(data: dict[str, Any]) -> HttpResponse:
        porting = period.announce(actor=request.user, case=case, **data)
        messages.success(request, "The porting period is announced. Next, offer the clients to other members.")
        return redirect(porting.address)

    context = {
        "case": case,
        "book": case.book,
        "pool": pool or selectors.pools(request.user).filter(book=case.book, firm=case.defaulter).first(),
        "ready": pool is not None,
        "gaps": pool and period.gaps(case, pool),
    }
    return form_page(
        request, AnnouncementForm(**posted(request)), submit, template="collateral/announce.html", **context
    )


def _porting(request: Request, case_id: UUID) -> Porting:
    require_officer(request.user)
    return selectors.porting(request.user, case_id)


def extend(request: Request, case_id: UUID) -> HttpResponse:
    porting = _porting(request, case_id)
    form = ExtensionForm(initial={"ends_at": porting.ends_at}, **posted(request))
    page = {"title": "Extend the porting period", "button": "Extend"}
    return act(request, porting, form, partial(period.extend, porting=porting), "The period is extended.", **page)


def name_trustee(request: Request, case_id: UUID) -> HttpResponse:
    porting = _porting(request, case_id)
    return act(
        request,
        porting,
        TrusteeForm(initial={"trustee": porting.trustee}, **posted(request)),
        partial(period.name_trustee, porting=porting),
        "The trustee is recorded.",
        title="Name the trustee",
        intro="With a trustee the default is an insolvency, and each further porting needs their approval.",
        button="Record trustee",
    )


def terminate(request: Request, case_id: UUID) -> HttpResponse:
    porting = _porting(request, case_id)

    def submit(data: dict[str, Any]) -> HttpResponse:
        return redirect(proposals.address(period.propose_termination(actor=request.user, porting=porting, **data)))

    return form_page(
        request,
        ReasonForm(**posted(request)),
        submit,
        title="End the porting period now",
        intro="Open offers lapse, and every client that is not yet ported is closed out.",
        button=porting.case.book.proposing,
        case=porting.case,
        book=porting.case.book,
    )


def offer_all(request: Request, case_id: UUID) -> HttpResponse:
    porting = _porting(request, case_id)
    return act(
        request,
        porting,
        RequestForm(**posted(request)),
        partial(transfers.offer_to_backups, porting=porting),
        "The clients are offered. Their back-up members have been told.",
        title="Offer clients to their back-up members",
        intro=f"Clients with a back-up member and no offer so far: {transfers.unoffered(porting).count():,}. Each "
        "member sees only its own, with their trades and collateral.",
        button="Offer",
    )


def approve_all(request: Request, case_id: UUID) -> HttpResponse:
    porting = _porting(request, case_id)
    waiting = list(selectors.transfers(request.user).filter(porting=porting, state__in=PENDING, approval=""))
    basis = digest([str(each.pk) for each in waiting])

    def approve(**data: Any) -> None:
        if request.POST.get("basis") != basis:
            raise Conflict("The offers have changed since you opened this page. Check the list and send it again.")
        transfers.approve(transfers=waiting, **data)

    return act(
        request,
        porting,
        ApprovalForm(**posted(request)),
        approve,
        "The trustee's approval is recorded.",
        template="collateral/approve_all.html",
        offers=standing.to_approve(waiting),
        basis=basis,
    )


def offer(request: Request, client_id: UUID) -> HttpResponse:
    porting, client = selectors.client_in_default(request.user, client_id)
    require_officer(request.user)
    return act(
        request,
        porting,
        OfferForm(porting=porting, initial={"receiver": client.backup_id}, **posted(request)),
        partial(transfers.offer, porting=porting, client=client),
        f"{client.name} is offered.",
        title=f"Offer {client.name} to a member",
        intro="The member will see this client's trades, margin and collateral.",
        button="Offer",
    )


def direct(request: Request, client_id: UUID) -> HttpResponse:
    porting, client = selectors.client_in_default(request.user, client_id)
    require_officer(request.user)
    pending = client.transfers.filter(state__in=PENDING).first()
    initial = {
        "receiver": pending.receiver_id if pending else client.backup_id,
        "collateral": pending.collateral if pending else accounts.holdings(porting.pool).cover(client.key),
    }
    return act(
        request,
        porting,
        DirectionForm(porting=porting, initial=initial, **posted(request)),
        partial(transfers.direct, porting=porting, client=client),
        "The trustee's approval is recorded.",
        title=f"The trustee's approval for {client.name}",
        intro="If the receiver has accepted these terms, the client is ported at once. Another receiver or amount "
        "makes a new offer, which needs a new acceptance.",
        button="Record approval",
    )


def record_answer(request: Request, transfer_id: UUID) -> HttpResponse:
    require_officer(request.user)
    transfer = selectors.transfer(request.user, transfer_id)
    return act(
        request,
        transfer.porting,
        RecordedAnswerForm(**posted(request)),
        partial(transfers.answer, transfers=[transfer]),
        "The answer is recorded.",
        title=f"Record the answer of {transfer.receiver} on {transfer.client.name}",
        intro="Only for a member that cannot sign in. The audit log names you, not the member.",
        button="Record answer",
    )


def withdraw(request: Request, transfer_id: UUID) -> HttpResponse:
    require_officer(request.user)
    transfer = selectors.transfer(request.user, transfer_id)
    form, do = ReasonForm(**posted(request)), partial(transfers.withdraw, transfer=transfer)
    page = {"title": f"Withdraw the offer of {transfer.client.name} to {transfer.receiver}", "button": "Withdraw offer"}
    return act(request, transfer.porting, form, do, "The offer is withdrawn.", **page)
