from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils.cache import add_never_cache_headers

from core import error_pages
from core.errors import Refused


class Pages:
    """Renders a refusal, hands over a table that was asked for as a file, and keeps all of it out of caches."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        if response.status_code == 405 and not request.path.startswith("/api/"):
            response = error_pages.only_a_button(request, response)
        response = getattr(request, "download", response)  # set by the `table` tag
        add_never_cache_headers(response)
        return response

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        return error_pages.refused(request, exception) if isinstance(exception, Refused) else None
