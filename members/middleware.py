from collections.abc import Callable
from typing import Any

from django.contrib import auth
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from core import clock, error_pages
from core.models import House
from members import idle, rates
from members.models import Person

PROBES = ("/healthz", "/readyz", "/metrics")
"""They have no login, and must answer with the database down."""


class Logins:
    """Ends a login that has been idle, and holds each caller to its rate: for pages and the API alike."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.path in PROBES:
            return self.get_response(request)
        request.user = auth.get_user(request)  # the row itself, where Django gives a lazy stand-in
        idle.end_if_idle(request)
        response = self.get_response(request)
        if request.user.is_authenticated and idle.is_activity(request):
            idle.note_activity(request, response)
        if response.status_code == rates.TooMany.status:
            response.headers.setdefault("Retry-After", "1")
        return response

    def process_view(self, request: HttpRequest, view_func: Any, view_args: Any, view_kwargs: Any) -> Any:
        by_token = request.path.startswith("/api/") and request.headers.get("Authorization")
        if by_token or request.path in PROBES:  # a token is charged once it is known: see `api_auth`
            return None
        try:
            rates.charge(request, request.user if isinstance(request.user, Person) else None)
        except rates.TooMany as refusal:
            return error_pages.refused(request, refusal)
        return None


class SignInRequired(LoginRequiredMiddleware):
    """Every page needs a login unless its view says otherwise, and shows times in its viewer's zone."""

    def process_view(self, request: HttpRequest, view_func: Any, view_args: Any, view_kwargs: Any) -> Any:
        if request.path.startswith("/api/") or request.path in PROBES:
            return None
        house = House.objects.first()
        if house is None:
            return HttpResponse("Closeout is not set up. Run `closeout init`.", content_type="text/plain", status=503)
        timezone.activate(getattr(request.user, "time_zone", "") or house.zone)
        return super().process_view(request, view_func, view_args, view_kwargs)

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> HttpResponseBase:  # type: ignore[override]
        if "HX-Request" in request.headers:
            return HttpResponse(status=401, headers={"Server-Time": clock.now().isoformat()})
        if request.method != "POST":
            return super().handle_no_permission(request, view_func)
        # A redirect to the login page would drop the form, and could pass for success.
        fields = [
            (name, value)
            for name, values in request.POST.lists()
            for value in values
            if name != "csrfmiddlewaretoken" and "password" not in name
        ]
        context = {"fields": fields, "is_bid": "/bids/" in request.path, "had_file": bool(request.FILES)}
        return render(request, "members/signed_out.html", context, status=401)
