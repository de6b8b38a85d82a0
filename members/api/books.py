"""Which book a request is about."""

from django.core.exceptions import ValidationError
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.request import Request

from core.api import Filters
from core.errors import NotFound, Refused
from core.models import Book
from members.access import require_staff
from members.api_auth import actor_of

_HELP = "For staff: the id of a drill's book. Without it, the real book."
BOOK = OpenApiParameter("book", OpenApiTypes.UUID, description=_HELP)


class BookFilters(Filters):
    book = serializers.UUIDField(help_text=_HELP)

    def by_book(self, rows: object, _: object) -> object:
        return rows  # `book_of` has chosen them


def book_of(request: Request) -> Book:
    if "book" not in request.query_params:
        return Book.real()
    require_staff(actor_of(request))
    try:
        return Book.objects.get(pk=request.query_params["book"])
    except ValidationError:
        raise Refused("Give a book's id.", field="book") from None
    except Book.DoesNotExist:
        raise NotFound from None
