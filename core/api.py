"""What all API routes share: strict fields, one list shape and one error shape."""

from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from typing import Any

from django.core.exceptions import RequestDataTooBig
from drf_spectacular.utils import extend_schema_field
from rest_framework import exceptions, pagination, parsers, serializers
from rest_framework.response import Response

from core.error_pages import error_body
from core.errors import Refused
from core.rules import money
from core.rules.chain import iso


@extend_schema_field({"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$", "example": "-20000000.00"})
class AmountField(serializers.Field):
    """Minor units inside, a plain string outside. The serializer's context gives the currency."""

    def to_internal_value(self, data: Any) -> int:
        try:
            return money.parse(data, self.context["currency"])
        except Refused as refusal:
            raise serializers.ValidationError(refusal.message) from None

    def to_representation(self, value: int) -> str:
        return money.plain(value, self.context["currency"])


@extend_schema_field({"type": "string", "format": "date-time"})
class TimeField(serializers.Field):
    def to_internal_value(self, data: Any) -> datetime:
        try:
            instant = datetime.fromisoformat(data)
        except (TypeError, ValueError):
            instant = None
        if instant is None or instant.tzinfo is None or not 2000 <= instant.year <= 2200:
            raise serializers.ValidationError("Write a time as ISO 8601 with an offset: 2026-03-02T15:00:00+01:00.")
        return instant.astimezone(UTC)

    def to_representation(self, value: datetime) -> str:
        return iso(value)


class CountField(serializers.IntegerField):
    def to_internal_value(self, data: Any) -> int:
        if type(data) is not int:
            raise serializers.ValidationError("Give a whole number, without quotes or a point.")
        return data


class Input(serializers.Serializer):
    """A request body. A misspelt field is refused, where DRF would drop it."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := sorted(set(data) - set(self.fields))):
            raise serializers.ValidationError({name: ["There is no such field."] for name in unknown[:10]})
        return super().to_internal_value(data)


class JSONParser(parsers.JSONParser):
    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        try:
            return super().parse(stream, media_type, parser_context)
        except RecursionError:
            raise exceptions.ParseError("The JSON is nested too deeply.") from None
        except RequestDataTooBig:
            raise exceptions.ParseError("The body is too large.") from None


class Pagination(pagination.LimitOffsetPagination):
    default_limit = 1000
    max_limit = 10_000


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
    return None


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
