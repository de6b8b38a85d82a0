"""JSON bodies, within stated limits. Outside `core.api`, since DRF loads it while that package loads DRF's views."""

import json
import re
from typing import Any

from django.core.exceptions import RequestDataTooBig
from rest_framework import exceptions, parsers

MAX_JSON_BYTES = 2 * 2**20
MAX_JSON_DEPTH = 20

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_TOO_DEEP = f"The JSON is nested more than {MAX_JSON_DEPTH} levels deep."


class TooLarge(exceptions.APIException):
    status_code = 413
    default_code = "too_large"
    default_detail = f"A JSON body may have at most {MAX_JSON_BYTES // 2**20} MB. Nothing was saved."


class JSONParser(parsers.JSONParser):
    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        try:
            data = stream.read(MAX_JSON_BYTES + 1)
        except RequestDataTooBig:
            raise TooLarge from None
        if len(data) > MAX_JSON_BYTES:
            raise TooLarge
        try:
            document = json.loads(data, object_pairs_hook=_object, parse_constant=_refuse_constant)
        except RecursionError:
            raise exceptions.ParseError(_TOO_DEEP) from None
        except ValueError as error:
            raise exceptions.ParseError(f"The body is not JSON: {error}") from None
        _check(document, MAX_JSON_DEPTH)
        return document


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Of two prices under one name, Python would silently keep the last."""
    found = {}
    for name, value in pairs:
        if name in found:
            raise exceptions.ParseError(f"The JSON has the field {name[:60]!a} twice.")
        found[name] = value
    return found


def _refuse_constant(name: str) -> None:
    raise ValueError(f"{name} is not a number")


def _check(value: Any, depth: int) -> None:
    if isinstance(value, dict | list):
        if not depth:
            raise exceptions.ParseError(_TOO_DEEP)
        for inner in [*value, *value.values()] if isinstance(value, dict) else value:
            _check(inner, depth - 1)
    elif isinstance(value, str) and _UNSTORABLE.search(value):
        raise exceptions.ParseError(f"The JSON text {value[:60]!a} has a NUL, or half of a surrogate pair.")
