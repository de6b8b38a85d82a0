from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.forms import form_page, posted
from core.listing import Badge, Cell, Link, Table
from members.access import Request, require
from members.models import Role
from webhooks import selectors, services
from webhooks.forms import EndpointForm, HostForm
from webhooks.models import Delivery, Host

SHOWN = 200


def _state(host: Host) -> Badge:
    return Badge(host.get_state_display(), {"allowed": "good", "asked": "warn", "blocked": "bad"}[host.state])


def _progress(delivery: Delivery) -> Badge:
    if delivery.delivered_at:
        return Badge("Delivered", "good")
    return Badge("Waiting", "warn") if delivery.due_at else Badge("Failed", "bad")


def overview(request: Request) -> HttpResponse:
    if request.user.is_staff:
        return _hosts(request)
    rows: list[list[Cell]] = [
        [Link(each.name, reverse("webhooks:endpoint", args=[each.pk])), each.host.origin, _state(each.host)]
        for each in selectors.endpoints(request.user)
    ]
    table = Table("webhooks", ["Name", "Host", "State"], rows, empty="Your firm has none.")
    return render(request, "webhooks/list.html", {"endpoints": table})


def _hosts(request: Request) -> HttpResponse:
    rows: list[list[Cell]] = [
        [
            each.firm.name,
            Link(each.origin, reverse("webhooks:host", args=[each.pk]))
            if request.user.is_administrator
            else each.origin,
            _state(each),
            ("Our own" if each.internal else "The internet") if each.state == Host.State.ALLOWED else None,
        ]
        for each in selectors.hosts(request.user)
    ]
    table = Table("hosts", ["Member", "Host", "State", "Network"], rows, empty="No firm has asked for one.")
    return render(request, "webhooks/hosts.html", {"hosts": table})


def add(request: Request) -> HttpResponse:
    selectors.endpoints(request.user)

    def submit(data: dict[str, Any]) -> HttpResponse:
        added, secret = services.add(actor=request.user, **data)
        return render(request, "webhooks/added.html", {"endpoint": added, "secret": secret})

    intro = "The clearing house must allow its host before anything is sent."
    form = EndpointForm(**posted(request))
    return form_page(request, form, submit, title="Add a webhook", intro=intro, button="Add webhook")


def endpoint(request: Request, endpoint_id: UUID) -> HttpResponse:
    found = selectors.endpoint(request.user, endpoint_id)
    rows: list[list[Cell]] = [
        [
            each.created_at,
            each.body["type"] + (" (drill)" if each.body["drill"] else ""),
            each.body["data"].get("reference"),
            _progress(each),
            each.attempts,
            each.outcome,
            each.due_at,
        ]
        for each in found.deliveries.order_by("-created_at")[:SHOWN]
    ]
    header = ["Time", "Event", "Auction", "State", "Attempts", "Last attempt", "Next attempt"]
    context = {
        "endpoint": found,
        "url": services.unsealed(found)["url"],
        "state": _state(found.host),
        "deliveries": Table("deliveries", header, rows, empty="Nothing has been sent yet."),
    }
    return render(request, "webhooks/endpoint.html", context)


@require_POST
def send_test(request: Request, endpoint_id: UUID) -> HttpResponse:
    services.send_test(actor=request.user, endpoint=selectors.endpoint(request.user, endpoint_id))
    return redirect("webhooks:endpoint", endpoint_id)


def remove(request: Request, endpoint_id: UUID) -> HttpResponse:
    found = selectors.endpoint(request.user, endpoint_id)

    def submit(data: dict[str, Any]) -> HttpResponse:
        services.remove(actor=request.user, endpoint=found)
        messages.success(request, f"The webhook {found.name} is removed.")
        return redirect("webhooks:list")

    form, intro = forms.Form(**posted(request)), "Nothing more is sent to it, and its secret is destroyed."
    return form_page(request, form, submit, title=f"Remove {found.name}", intro=intro, button="Remove", danger=True)


def host(request: Request, host_id: UUID) -> HttpResponse:
    require(request.user, Role.ADMINISTRATOR)
    found = selectors.host(request.user, host_id)

    def submit(data: dict[str, Any]) -> HttpResponse:
        choice = data["decision"]
        services.decide(actor=request.user, host=found, allowed=choice != "blocked", internal=choice == "internal")
        messages.success(request, f"Saved. The managers of {found.firm.name} are told.")
        return redirect("webhooks:list")

    now = {"allowed": "internal" if found.internal else "public", "blocked": "blocked"}.get(found.state)
    form = HostForm(initial={"decision": now}, **posted(request))
    intro = f"{found.firm.name} wants to be told here of its auctions' terms and results. No price is sent."
    return form_page(request, form, submit, title=found.origin, intro=intro, button="Save")
