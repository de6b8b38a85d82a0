from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from core.models import House


class SignInRequired(LoginRequiredMiddleware):
    """Every page needs a login unless its view says otherwise, and shows times in its viewer's zone."""

    def process_view(self, request: HttpRequest, view_func: Any, view_args: Any, view_kwargs: Any) -> Any:
        if request.path.startswith(("/api/", "/healthz")):
            return None
        house = House.objects.first()
        if house is None:
            return HttpResponse("Closeout is not set up. Run `closeout init`.", content_type="text/plain", status=503)
        timezone.activate(getattr(request.user, "time_zone", "") or house.zone)
        return super().process_view(request, view_func, view_args, view_kwargs)

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> HttpResponseBase:  # type: ignore[override]
        if "HX-Request" in request.headers:
            return HttpResponse(status=401)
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
