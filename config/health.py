from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse

from core.errors import Refused
from core.keyring import wrapping_key
from core.models import House


def check_ready() -> None:
    """A bid needs the database and the keys, and nothing else: neither Redis nor a worker."""
    house = House.objects.first()
    if house is None:
        raise Refused("This installation is not set up. Run `closeout init`, or `closeout demo` to try it.")
    wrapping_key(house.key_fingerprint)


def healthz(request: HttpRequest) -> JsonResponse:
    try:
        check_ready()
    except (DatabaseError, Refused):
        return JsonResponse({"ready": False}, status=503)
    return JsonResponse({"ready": True})
