"""The OpenAPI document: what every route has in common is said here, once."""

import threading
from typing import Any

from drf_spectacular import generators, openapi
from drf_spectacular.utils import OpenApiExample

from core.api.fields import Input
from core.api.lists import ListView

ERRORS = {
    "400": "The request is malformed, or breaks a rule. Nothing was saved.",
    "401": "The token is missing, unknown, expired or revoked.",
    "403": "Your role or your token's scope does not allow this.",
    "404": "There is no such thing, or you may not see it.",
    "409": "The state of things does not allow this now.",
    "413": "The request is too large.",
    "415": "The body's media type is not one that this route reads.",
    "429": "Too many requests. Wait, and send it again.",
}
_SECTIONS = {
    "core": "Uploads",
    "members": "Members, people and figures",
    "desk": "Proposals, notices and the audit log",
    "dmc": "Committees",
    "collateral": "Client accounts",
    "waterfall": "Loss allocation",
}
_ERRORS_OF_A_BODY = ("413", "415")
_ERROR = {
    "type": "object",
    "required": ["error"],
    "properties": {
        "error": {
            "type": "object",
            "required": ["code", "message", "fields"],
            "properties": {
                "code": {"type": "string", "description": "For a script to branch on."},
                "message": {"type": "string", "description": "For a person: the cause, and what to do."},
                "fields": {
                    "type": "object",
                    "description": "The messages by field, such as `lines[0].bid`.",
                    "additionalProperties": {"type": "array", "items": {"type": "string"}},
                },
            },
        }
    },
    "example": {
        "error": {"code": "invalid", "message": "units: Give 1 or more.", "fields": {"units": ["Give 1 or more."]}}
    },
}


def example(body: Any, name: str = "Example") -> list[OpenApiExample]:
    """For `extend_schema(examples=...)`: a request body."""
    return [OpenApiExample(name, body, request_only=True)]


class AutoSchema(openapi.AutoSchema):
    def get_serializer_name(self, serializer: Any, direction: Any) -> str:
        """Two apps may each have a `LineSerializer`."""
        app = type(serializer).__module__.partition(".")[0]
        name = super().get_serializer_name(serializer, direction)
        return name if app in ("core", "drf_spectacular") else app.title() + name

    def get_tags(self) -> list[str]:
        app = type(self.view).__module__.partition(".")[0]
        return [_SECTIONS.get(app, app.title())]

    def get_summary(self) -> str | None:
        return " ".join(self.get_description().split()).partition(". ")[0].removesuffix(".") or None

    def get_override_parameters(self) -> list[Any]:
        filters = getattr(self.view, "filters", None)
        return [filters] if filters and filters().fields and self.method == "GET" else []

    def get_response_serializers(self) -> Any:
        if isinstance(self.view, ListView) and self.method == "GET":
            return self.view.get_serializer_class()(many=True)
        return super().get_response_serializers()

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)
        return schema | {"additionalProperties": False} if isinstance(serializer, Input) else schema


class Generator(generators.SchemaGenerator):
    """The document is public and slow to make, and is the same for everyone: a process makes it once."""

    _made: dict[str, Any] = {}
    _making = threading.Lock()

    def get_schema(self, request: Any = None, public: bool = False) -> dict[str, Any]:
        with self._making:
            if not self._made:
                self._made.update(super().get_schema(public=True))
        return self._made


def add_errors(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Gives every route the one error shape."""
    components = result["components"]
    components.setdefault("schemas", {})["Error"] = _ERROR
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    components["responses"] = {
        f"Error{status}": {"description": meaning, "content": content} for status, meaning in ERRORS.items()
    }
    for operations in result["paths"].values():
        for method, operation in operations.items():
            for status in ERRORS:
                if method != "get" or status not in _ERRORS_OF_A_BODY:
                    operation["responses"].setdefault(status, {"$ref": f"#/components/responses/Error{status}"})
    return result
