"""Signing in and out.

A session is logged in only once both factors are given. Until then it holds a note of who is halfway, which no other
page, route or socket reads: so none of them can forget to ask for the second factor.
"""

from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme

from core import audit, clock, live
from core.errors import Refused
from core.forms import form_page, posted
from members import idle, lockout, rates, sso
from members.access import Request
from members.forms import CodeForm, ForgottenForm, LoginForm
from members.models import Person
from members.services import factors, links, logins
from members.views import enrolment

HALFWAY = "halfway"
HALFWAY_LASTS = timedelta(minutes=15)


@login_not_required
def login(request: HttpRequest) -> HttpResponse:
    wanted = request.POST.get("next") or request.GET.get("next", "")
    onward = wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else "/"

    def submit(data: dict[str, Any]) -> HttpResponse:
        known = Person.objects.filter(username__iexact=data["username"]).first()
        username = known.username if known else data["username"]
        with lockout.attempt(lockout.for_password(request, username), username=username):
            person = auth.authenticate(request, username=username, password=data["password"])
            if not isinstance(person, Person):
                raise Refused("The username or password is wrong, or your access has ended.")
        return _first_factor_given(request, person, onward, by="password")

    context = {"next": onward, "sso": bool(settings.OIDC_ISSUER)}
    return form_page(request, LoginForm(**posted(request)), submit, template="members/login.html", **context)


@login_not_required
def second_step(request: HttpRequest) -> HttpResponse:
    note = request.session.get(HALFWAY, {})
    person = _halfway(note) if note else None
    if person is None:
        messages.warning(request, "That sign-in has lapsed. Start again.")
        return redirect("members:login")

    def enrolled(codes: list[str]) -> HttpResponse:
        _admit(request, person, by=f"{note['by']} and app")
        return _known(enrolment.codes_page(request, codes, note["onward"]), person)

    def submit(data: dict[str, Any]) -> HttpResponse:
        with lockout.attempt(lockout.for_code(request, person), username=person.username):
            recovered = factors.verify(person=person, code=data["code"])
        _admit(request, person, by=f"{note['by']} and {'recovery code' if recovered else 'app'}")
        if recovered:
            messages.warning(request, "That recovery code is used up. If your app is lost, replace it in your account.")
        return _known(redirect(note["onward"]), person)

    if factors.of(person) is None:
        return enrolment.page(request, person, CodeForm(**posted(request)), enrolled, replace=False)
    return form_page(request, CodeForm(**posted(request)), submit, template="members/second_step.html")


@login_not_required
def sso_start(request: HttpRequest) -> HttpResponse:
    return sso.send_to_provider(request)


@login_not_required
def sso_return(request: HttpRequest) -> HttpResponse:
    person, two_factors = sso.returning(request)
    if not two_factors:
        return _first_factor_given(request, person, "/", by="single sign-on")
    _admit(request, person, by="single sign-on with two factors")
    return _known(redirect("/"), person)


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    def submit(data: dict[str, Any]) -> HttpResponse:
        links.request_reset(username=data["username"])
        messages.success(
            request, "If that login is in use, a link is on its way to its mail address. It lasts an hour."
        )
        return redirect("members:login")

    intro = "We mail you a link with which to choose a new one. You will still need your authenticator app."
    form = ForgottenForm(**posted(request))
    return form_page(request, form, submit, title="Forgotten your password?", intro=intro, button="Mail me a link")


class Welcome(auth_views.PasswordResetConfirmView):
    """Where an invitation or a reset leads. The link stands in for the password, never for the second factor."""

    template_name = "members/welcome.html"
    token_generator = links.Tokens()

    def form_valid(self, form: Any) -> HttpResponse:
        logins.set_password(person=form.user, password=form.cleaned_data["new_password1"])
        return _known(_first_factor_given(self.request, form.user, "/", by="mailed link"), form.user)


@login_not_required
def logout(request: Request) -> HttpResponse:
    person_id = request.user.pk
    response = auth_views.LogoutView.as_view()(request)
    live.recheck(live.person_topic(person_id))
    return response


def session(request: Request) -> HttpResponse:
    """For a page's script: a GET asks who is signed in, and a POST says that they are still there."""
    return JsonResponse({"person": request.user.pk})


def _first_factor_given(request: HttpRequest, person: Person, onward: str, *, by: str) -> HttpResponse:
    if not factors.is_asked_of(person):
        _admit(request, person, by=by)
        return _known(redirect(onward), person)
    _leave(request)
    request.session[HALFWAY] = {
        "person": str(person.pk),
        "proof": person.get_session_auth_hash(),
        "until": (clock.now() + HALFWAY_LASTS).isoformat(),
        "onward": onward,
        "by": by,
    }
    return redirect("members:second_step")


def _halfway(note: dict[str, str]) -> Person | None:
    person = Person.objects.get(pk=note["person"])
    unchanged = person.has_access and person.get_session_auth_hash() == note["proof"]
    return person if unchanged and clock.now() < datetime.fromisoformat(note["until"]) else None


def _leave(request: HttpRequest) -> None:
    """Drop the session that this browser had, so that nothing of it carries over."""
    before = request.user.pk
    auth.logout(request)
    if before:
        live.recheck(live.person_topic(before))


def _admit(request: HttpRequest, person: Person, *, by: str) -> None:
    _leave(request)
    auth.login(request, person)
    request.session[idle.SIGNED_IN_AT] = clock.now().isoformat()
    request.session.save()  # gives it the key that the idle cookie is signed for
    audit.record(audit.HOUSE, person, "login.started", by=by, address=rates.address(request))


def _known(response: HttpResponse, person: Person) -> HttpResponse:
    lockout.remember_browser(response, person)
    return response
