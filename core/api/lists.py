"""Lists: filtered by the query string, and a page at a time."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

from django.db.models import QuerySet
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

_NOT_FILTERS = ("limit", "offset", "format")


class Filters(serializers.Serializer):
    """A list's query parameters, all optional. A field's name, or its `source`, is the lookup that it filters by.

    A method `by_<name>(rows, value)` does it instead. A plain list is filtered by equality.
    """

    def get_fields(self) -> dict[str, serializers.Field]:
        fields = super().get_fields()
        for field in fields.values():
            field.required = False
        return fields

    @classmethod
    def narrow(cls, request: Request, rows: Any) -> Any:
        asked = {name: values for name, values in request.query_params.lists() if name not in _NOT_FILTERS}
        given = cls(data={name: values[0] for name, values in asked.items()})
        for name, values in asked.items():
            # A filter that was silently dropped would give a script more rows than it asked for.
            if name not in given.fields:
                known = ", ".join([*given.fields, *_NOT_FILTERS[:2]])
                raise serializers.ValidationError({name: [f"There is no such parameter. Use {known}."]})
            if len(values) > 1:
                raise serializers.ValidationError({name: ["Give it once."]})
        given.is_valid(raise_exception=True)
        for name in asked:
            lookup = str(given.fields[name].source)
            value = given.validated_data[lookup]
            if own := getattr(given, f"by_{name}", None):
                rows = own(rows, value)
            elif isinstance(rows, QuerySet):
                rows = rows.filter(**{lookup: value})
            else:
                rows = [row for row in rows if reduce(_step, lookup.split("__"), row) == value]
        return rows


def _step(row: Any, name: str) -> Any:
    return row[name] if isinstance(row, Mapping) else getattr(row, name)


class ListView(generics.GenericAPIView):
    """A view whose `get` answers with `paged`."""

    filters: type[Filters] = Filters


def paged(view: generics.GenericAPIView, rows: Any, **context: Any) -> Response:
    """A page of `rows`, narrowed by the view's `filters` and written by its `serializer_class`."""
    page = view.paginate_queryset(getattr(view, "filters", Filters).narrow(view.request, rows))
    shown = view.get_serializer_class()(page, many=True, context={"request": view.request, **context})
    return view.get_paginated_response(shown.data)
