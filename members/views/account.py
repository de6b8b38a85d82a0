"""Signing in and out, and a person's own settings."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse_lazy

from core import audit, live
from core.forms import form_page, posted
from members.access import Request
from members.forms import AccountForm, LoginForm
from members.services import logins

login = auth_views.LoginView.as_view(template_name="members/login.html", authentication_form=LoginForm)
welcome = auth_views.PasswordResetConfirmView.as_view(
    template_name="members/welcome.html", post_reset_login=True, success_url=reverse_lazy("desk:home")
)


@login_not_required
def logout(request: Request) -> HttpResponse:
    person_id = request.user.pk
    response = auth_views.LogoutView.as_view()(request)
    live.recheck(live.person_topic(person_id))
    return response


def account(request: Request) -> HttpResponse:
    def submit(data: dict[str, Any]) -> HttpResponse:
        logins.update_own(actor=request.user, **data)
        messages.success(request, "Your settings are saved.")
        return redirect("members:account")

    initial = {field: getattr(request.user, field) for field in AccountForm.base_fields}
    return form_page(request, AccountForm(initial=initial, **posted(request)), submit, template="members/account.html")


def password(request: Request) -> HttpResponse:
    form = PasswordChangeForm(request.user, **posted(request))

    def submit(data: dict[str, Any]) -> HttpResponse:
        update_session_auth_hash(request, form.save())
        audit.record(audit.HOUSE, request.user, "person.password_changed")
        live.recheck(live.person_topic(request.user.pk))
        messages.success(request, "Your password is changed, and your other logins have ended.")
        return redirect("members:account")

    return form_page(request, form, submit, title="Change your password", button="Change password")
