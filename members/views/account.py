"""A person's own settings, password, second factor and API tokens."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import SetPasswordForm
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.errors import Refused
from core.forms import form_page, posted
from members import lockout
from members.access import Request
from members.forms import AccountForm, CodeForm, TokenForm, current_password
from members.services import factors, logins
from members.views import enrolment


def account(request: Request) -> HttpResponse:
    person = request.user

    def submit(data: dict[str, Any]) -> HttpResponse:
        if person.email and data["email"] != person.email:  # reset links go there
            _confirm(request, data)
        data.pop("password")
        logins.update_own(actor=person, **data)
        messages.success(request, "Your settings are saved.")
        return redirect("members:account")

    initial = {field: getattr(person, field) for field in AccountForm.base_fields if field != "password"}
    form = AccountForm(initial=initial, **posted(request))
    return form_page(request, form, submit, template="members/account.html", factor=factors.of(person))


def password(request: Request) -> HttpResponse:
    def submit(data: dict[str, Any]) -> HttpResponse:
        _confirm(request, data)
        logins.set_password(person=request.user, password=data["new_password1"])
        update_session_auth_hash(request, request.user)
        messages.success(request, "Your password is changed, and your other logins have ended.")
        return redirect("members:account")

    form = _with_password(request, SetPasswordForm(request.user, **posted(request)))
    return form_page(request, form, submit, title="Change your password", button="Change password")


def authenticator(request: Request) -> HttpResponse:
    return enrolment.page(
        request,
        request.user,
        _with_password(request, CodeForm(**posted(request))),
        lambda codes: enrolment.codes_page(request, codes, reverse("members:account")),
        replace=True,
        first=lambda data: _confirm(request, data),
    )


def tokens(request: Request) -> HttpResponse:
    def submit(data: dict[str, Any]) -> HttpResponse:
        token = logins.create_own_token(actor=request.user, **data)
        return render(request, "members/token.html", {"token": token, "name": data["name"]})

    form = TokenForm(scopes=logins.scopes(request.user), **posted(request))
    own = request.user.tokens.order_by("-created_at")
    return form_page(request, form, submit, template="members/tokens.html", tokens=own)


@require_POST
def revoke_token(request: Request, token_id: UUID) -> HttpResponse:
    logins.revoke_token(actor=request.user, token_id=token_id)
    messages.success(request, "The token is revoked.")
    return redirect("members:tokens")


def _with_password(request: Request, form: forms.Form) -> forms.Form:
    if request.user.has_usable_password():  # staff who only use single sign-on have none
        form.fields = {"password": current_password(), **form.fields}
    return form


def _confirm(request: Request, data: dict[str, Any]) -> None:
    """Someone at an unlocked screen must not be able to take the login away with them."""
    person = request.user
    if person.has_usable_password():
        with lockout.attempt({f"own password of {person.pk}": lockout.TRIES}, username=person.username):
            if not person.check_password(data["password"]):
                raise Refused("Give your current password to make this change.", field="password")
