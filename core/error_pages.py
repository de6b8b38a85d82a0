"""Errors, as a page for a person and as JSON for a script."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.template.loader import render_to_string

from core.errors import Forbidden, NotFound, Refused

TITLES = {
    400: "That could not be done",
    403: "That is not yours to do",
    404: "Not found",
    409: "That cannot be done now",
}


def error_body(code: str, message: str, fields: dict[str, list[str]] | None = None) -> dict[str, object]:
    """The one shape of an API error."""
    return {"error": {"code": code, "message": message, "fields": fields or {}}}


def refused(request: HttpRequest, refusal: Refused) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(refusal.code, refusal.message), status=refusal.status)
    context = {"title": TITLES.get(refusal.status, TITLES[400]), "message": refusal.message}
    return render(request, "core/error.html", context, status=refusal.status)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refused(request, NotFound())


def only_a_button(request: HttpRequest, bare: HttpResponseBase) -> HttpResponse:
    """In place of an empty 405, which a reload or a bookmark meets."""
    page = refused(request, Refused("Nothing was done: this address works only through its button. Go back to it."))
    page.status_code, page["Allow"] = bare.status_code, bare.get("Allow", "")
    return page


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return refused(
        request,
        Forbidden(
            "Nothing was saved, and no bid was placed: the form was out of date, or cookies are blocked. "
            "Go back, reload the page and send it again."
        ),
    )


def server_error(request: HttpRequest) -> HttpResponse:
    if request.path.startswith("/api/"):
        message = "The server failed. A bid may be sent again with the same Idempotency-Key."
        return JsonResponse(error_body("server_error", message), status=500)
    # Rendered without the request: the database may be what failed.
    return HttpResponse(render_to_string("500.html"), status=500)
