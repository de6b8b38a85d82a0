"""Every refusal leaves the API in one shape."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.core.exceptions import SuspiciousOperation
from rest_framework import exceptions
from rest_framework.response import Response

from core.error_pages import error_body
from core.errors import Refused
from core.tables import Fault


def render_error(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refused):
        fields = {error.field: [error.message]} if error.field else {}
        return Response(error_body(error.code, str(error), fields), status=error.status)
    if isinstance(error, exceptions.ValidationError):
        fields = {}
        for path, message in _flatten(error.detail, ""):
            fields.setdefault(path or "body", []).append(message)
        summary = " ".join(f"{path}: {' '.join(messages)}" for path, messages in list(fields.items())[:20])
        return Response(error_body("invalid", summary, fields), status=400)
    if isinstance(error, exceptions.APIException):
        headers = {"WWW-Authenticate": "Token"} if error.status_code == 401 else {}
        return Response(error_body(error.default_code, str(error.detail)), status=error.status_code, headers=headers)
    if isinstance(error, SuspiciousOperation):  # too many fields or files
        return Response(error_body("invalid", "The request has too many parts."), status=400)
    return None


def refuse_faults(faults: Sequence[Fault]) -> None:
    """If a table has faults, answer 400 with all of them."""
    if faults:
        raise exceptions.ValidationError({"upload": [str(fault) for fault in faults]})


def _flatten(detail: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            step = "" if key == "non_field_errors" else f"[{key}]" if isinstance(key, int) else f".{key}"
            yield from _flatten(inner, f"{path}{step}".lstrip("."))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else f"{path}[{index}]")
    else:
        yield path, str(detail)
