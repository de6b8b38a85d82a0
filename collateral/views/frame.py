"""What this app's forms have in common: do one thing, say so, and go back."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from collateral.models import Pool, Porting
from core.forms import form_page
from members.access import Request


def around(home: Pool | Porting) -> dict[str, Any]:
    """For `collateral/base.html`: the book, and the page that this one belongs to."""
    if isinstance(home, Pool):
        return {"book": home.book, "pool": home, "crumb": (f"Client pool of {home.firm}", home.address)}
    return {"book": home.case.book, "porting": home, "crumb": (f"Clients of {home.case.defaulter}", home.address)}


def act(
    request: Request, home: Pool | Porting, form: forms.Form, do: Callable[..., object], done: str, **page: Any
) -> HttpResponse:
    """`do` is a service. It gets the actor and the form's values."""

    def submit(data: dict[str, Any]) -> HttpResponse:
        do(actor=request.user, **data)
        messages.success(request, done)
        return redirect(home.address)

    return form_page(request, form, submit, **{"template": "collateral/form.html", **around(home), **page})
