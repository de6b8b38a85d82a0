from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from collateral import listings, selectors
from collateral.forms import DayForm, DeliveryForm
from collateral.models import Call, DayRun
from collateral.services import days
from collateral.views.frame import act, around
from core.forms import form_page, posted
from members.access import Request, require_officer


def deliver(request: Request, pool_id: UUID) -> HttpResponse:
    pool = selectors.pool(request.user, pool_id)
    require_officer(request.user)
    goes_to = "is unallocated excess until a report allocates it" if pool.has_excess else "goes to the buffer"
    return act(
        request,
        pool,
        DeliveryForm(currency=pool.currency, **posted(request)),
        partial(days.receive, pool=pool),
        "The delivery is booked.",
        title="Book a delivery outside a call",
        intro=f"Give its value after haircuts. It {goes_to}. A payment of a call is booked on the call's page.",
        button="Book delivery",
    )


def call(request: Request, call_id: UUID) -> HttpResponse:
    found = selectors.part(request.user, Call, call_id)
    form = DeliveryForm(currency=found.pool.currency, initial={"amount": found.due}, **posted(request))
    pay = partial(days.receive, pool=found.pool, call=found)
    page = {"template": "collateral/call.html", "call": found, "owed": listings.owed(found)}
    return act(request, found.pool, form, pay, "The payment is booked.", **page)


def start_run(request: Request, pool_id: UUID) -> HttpResponse:
    pool = selectors.pool(request.user, pool_id)
    require_officer(request.user)

    def submit(data: dict[str, Any]) -> HttpResponse:
        if pool.runs.filter(day=data["day"]).exists():
            messages.info(request, "That day had been run already, so nothing was booked again.")
        return redirect("collateral:run", days.run(actor=request.user, pool=pool, **data).pk)

    return form_page(
        request,
        DayForm(currency=pool.currency, initial={"day": days.today()}, **posted(request)),
        submit,
        template="collateral/form.html",
        title="Run the end of day",
        intro="Load the day's margins and collateral values first: a day is run once. It calls what is short, and "
        "once that is paid it returns the unallocated excess.",
        button="Run",
        **around(pool),
    )


def run(request: Request, run_id: UUID) -> HttpResponse:
    found = selectors.part(request.user, DayRun, run_id)
    if request.method == "POST":
        days.settle_variation(actor=request.user, done=found)
        messages.success(request, "The variation margin is recorded as settled.")
        return redirect("collateral:run", found.pk)
    net = sum(found.variation.values())
    current = found == found.pool.runs.defer("plan", "variation").latest("day") and not found.pool.case
    context = {"run": found, "net": abs(net), "pays": net >= 0, "current": current, "day": listings.day(found)}
    return render(request, "collateral/run.html", around(found.pool) | context)
