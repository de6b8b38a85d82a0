from django.http import HttpRequest, JsonResponse

from operations import checks


def healthz(request: HttpRequest) -> JsonResponse:
    """Whether this process can take a bid. Route by this: a process that can must never be taken out of service."""
    ready = all(outcome.ok for outcome in checks.run((checks.DATABASE, checks.KEYS)))
    return JsonResponse({"ready": ready}, status=200 if ready else 503)
