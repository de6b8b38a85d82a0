"""What a monitor asks. None of it needs a login, or tells anything about an auction."""

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.crypto import constant_time_compare
from prometheus_client import CONTENT_TYPE_LATEST

from operations import checks
from operations.metrics import exposition


@login_not_required
def readyz(request: HttpRequest) -> JsonResponse:
    """Whether all is well. Raise an alarm by this."""
    found = {outcome.check.name: outcome.ok for outcome in checks.run()}
    ready = all(found.values())
    return JsonResponse({"ready": ready, "checks": found}, status=200 if ready else 503)


@login_not_required
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        return HttpResponse("Set CLOSEOUT_METRICS_TOKEN to switch metrics on.\n", content_type="text/plain", status=404)
    if not constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(exposition(), content_type=CONTENT_TYPE_LATEST)
