"""Changing a firm: its details, its clients and its suspension."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect

from core.forms import ReasonForm, form_page, posted
from members import selectors
from members.access import Request, require_data_keeper
from members.forms import ClientForm, FirmForm, OwnFirmForm
from members.services import firms


def edit(request: Request, firm_id: UUID) -> HttpResponse:
    firm = selectors.firm(request.user, firm_id)
    firms.require_editor(request.user, firm)

    @transaction.atomic
    def submit(data: dict[str, Any]) -> HttpResponse:
        if (needed := data.pop("bids_need_second_person", None)) is not None:
            firms.set_second_person(actor=request.user, firm=firm, needed=needed)
        firms.set_contact(actor=request.user, firm=firm, **data)
        messages.success(request, f"The details of {firm} are saved.")
        return redirect("members:firm", firm.pk)

    kind = FirmForm if request.user.is_staff else OwnFirmForm
    form = kind(initial={field: getattr(firm, field) for field in kind.base_fields}, **posted(request))
    return form_page(request, form, submit, title=f"Details of {firm}", button="Save")


def add_client(request: Request, firm_id: UUID) -> HttpResponse:
    require_data_keeper(request.user)
    member = selectors.firm(request.user, firm_id)

    def submit(data: dict[str, Any]) -> HttpResponse:
        client = firms.add_client(actor=request.user, member=member, **data)
        messages.success(request, f"{client} is added. Now add the people who act for it.")
        return redirect("members:firm", client.pk)

    intro = f"A client can be invited to an auction with its member's consent. Its bids bind {member}."
    form = ClientForm(**posted(request))
    return form_page(request, form, submit, title=f"Add a client of {member}", intro=intro, button="Add client")


def suspension(request: Request, firm_id: UUID, suspend: bool) -> HttpResponse:
    require_data_keeper(request.user)
    firm, verb = selectors.firm(request.user, firm_id), "Suspend" if suspend else "Reinstate"

    def submit(data: dict[str, Any]) -> HttpResponse:
        firms.set_suspended(actor=request.user, firm=firm, suspended=suspend, reason=data["reason"])
        return redirect("members:firm", firm.pk)

    intro = (
        "The logins and API tokens of its people, and of its clients' people, end at once. Its bids stand, and so "
        "does any duty to bid: release it from an open auction if it should not be penalised."
        if suspend
        else "Its people can sign in again. They need new API tokens."
    )
    form = ReasonForm(**posted(request))
    return form_page(request, form, submit, title=f"{verb} {firm}", intro=intro, button=verb, danger=suspend)
