"""Pages of a list. Outside `core.api`, since DRF loads it while that package loads DRF's views."""

import re
from typing import Any

from django.db.models import QuerySet
from rest_framework import pagination, serializers
from rest_framework.request import Request


class Pagination(pagination.LimitOffsetPagination):
    default_limit = 1000
    max_limit = 10_000
    limit_query_description = "Results on a page: 1,000 unless given, and at most 10,000."

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> Any:
        for name, least in (("limit", 1), ("offset", 0)):
            given = request.query_params.get(name, "1")
            if not re.fullmatch("[0-9]{1,18}", given) or int(given) < least:
                raise serializers.ValidationError({name: [f"Give a whole number, from {least} up."]})
        if isinstance(queryset, QuerySet) and not queryset.query.is_sliced and not queryset.query.combinator:
            # Rows that tie could otherwise be on two pages, or on none.
            queryset = queryset.order_by(*(queryset.query.order_by or queryset.model._meta.ordering or ()), "pk")
        return super().paginate_queryset(queryset, request, view)
