from typing import Any, cast
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from cases import selectors as case_selectors
from collateral import accounts, cover, selectors
from collateral.models import MODELS, ExchangeRate, Pool
from collateral.rules.pool import ASSUMED, VALUE
from collateral.services import loading, pools
from core.api import AmountField, Filters, Input, ListView, RateField, TableInput, TimeField, example, paged
from core.errors import Refused
from core.models import Book
from members.access import require_officer
from members.api_auth import actor_of
from members.models import Firm


def member(key: str, field: str) -> Firm:
    if found := Firm.objects.filter(key__iexact=key).first():
        return found
    raise Refused(f"There is no member {key}.", field=field)


def in_currency(serializer: serializers.Serializer, currency: str) -> None:
    """For a list whose rows each have their own currency."""
    cast(dict[str, Any], serializer.context)["currency"] = currency


class PoolSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    member = serializers.CharField(source="firm.key")
    book = serializers.UUIDField(source="book_id")
    drill = serializers.BooleanField(source="book.is_drill")
    model = serializers.ChoiceField(list(MODELS))
    currency = serializers.CharField()
    tolerance = AmountField()
    held = AmountField(help_text="What the collateral is worth, after haircuts.")
    grace_until = TimeField(allow_null=True, help_text="When shortfalls beyond the buffer will be called.")

    def to_representation(self, instance: Pool) -> dict[str, Any]:
        in_currency(self, instance.currency)
        return super().to_representation(instance)


class BalancesSerializer(serializers.Serializer):
    """`pool.held` is values + assumed + buffer + unallocated - deficit."""

    pool = PoolSerializer()
    values = AmountField()
    assumed = AmountField()
    buffer = AmountField()
    encumbered = AmountField(help_text="Part of the buffer.")
    unallocated = AmountField()
    deficit = AmountField(help_text="A fall in the collateral's value that is yet to be made good.")


def balances(pool: Pool, *, status: int = 200) -> Response:
    pool.refresh_from_db(fields=["model", "tolerance", "held", "grace_until"])
    held = accounts.holdings(pool)
    shown = {name: getattr(held, name) for name in ("buffer", "encumbered", "unallocated", "deficit")}
    shown |= {"pool": pool, "values": held.total(VALUE), "assumed": held.total(ASSUMED)}
    return Response(BalancesSerializer(shown, context={"currency": pool.currency}).data, status=status)


class InBook(Input):
    book = serializers.UUIDField(required=False, help_text="A drill's book. Leave it out for the real one.")


def _book(request: Request) -> Book:
    """It is read first, since it gives the currency of the body's amounts."""
    require_officer(actor_of(request))
    named = request.data.get("book") if isinstance(request.data, dict) else None
    return case_selectors.book(actor_of(request), named if isinstance(named, str) else None)


class ModelSerializer(Input):
    model = serializers.ChoiceField(list(MODELS))
    tolerance = AmountField(default=0, help_text="An intraday shortfall up to this, beyond the buffer, is not called.")
    notice = serializers.CharField(max_length=2000, help_text="The member's notice of its choice.")


class NewPoolSerializer(ModelSerializer, InBook):
    member = serializers.CharField(max_length=200)


class Pools(ListView):
    serializer_class = PoolSerializer

    class filters(Filters):
        member = serializers.CharField(source="firm__key")
        drill = serializers.BooleanField(source="book__is_drill")

    def get(self, request: Request) -> Response:
        """List client pools. Staff get all, and a member its own."""
        return paged(self, selectors.pools(actor_of(request)))

    @extend_schema(
        request=NewPoolSerializer,
        responses={201: BalancesSerializer},
        examples=example({"member": "Alder Bank", "model": "with_excess", "notice": "Letter of 1 March"}),
    )
    def post(self, request: Request) -> Response:
        """Open a member's client pool."""
        book = _book(request)
        given = NewPoolSerializer.read(request, currency=book.currency) | {"book": book}
        firm = member(given.pop("member"), "member")
        return balances(pools.open_pool(actor=actor_of(request), firm=firm, **given), status=201)


class PoolDetail(APIView):
    @extend_schema(responses=BalancesSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """Get a pool's balances."""
        return balances(selectors.pool(actor_of(request), id))


class Model(APIView):
    @extend_schema(
        request=ModelSerializer,
        responses=BalancesSerializer,
        examples=example({"model": "without_excess", "tolerance": "100000.00", "notice": "Letter of 9 March"}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Record a change of a pool's model or tolerance."""
        pool = selectors.pool(actor_of(request), id)
        pools.elect(actor=actor_of(request), pool=pool, **ModelSerializer.read(request, currency=pool.currency))
        return balances(pool)


class ClientSerializer(serializers.Serializer):
    client = serializers.CharField(source="client.key")
    name = serializers.CharField(source="client.name")
    backup = serializers.CharField(source="client.backup.key", allow_null=True)
    margin = AmountField(source="client.margin")
    variation_margin = AmountField(source="client.variation", help_text="Not yet settled. Positive: it owes.")
    value = AmountField()
    assumed = AmountField()
    buffer = AmountField(help_text="Its part of the encumbered buffer.")
    short = AmountField(help_text="What even that leaves uncovered.")


class Clients(ListView):
    serializer_class = ClientSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """List a pool's clients with their cover. The least covered come first; none that has left is listed."""
        pool = selectors.pool(actor_of(request), id)
        return paged(self, cover.covers(pool, accounts.holdings(pool)), currency=pool.currency)


class TableSerializer(TableInput):
    kind = serializers.ChoiceField(list(loading.KINDS))


class Tables(APIView):
    @extend_schema(
        request=TableSerializer,
        responses=BalancesSerializer,
        examples=example({"kind": "margins", "upload": "7b0e6c1e-5f0b-4c56-9d0e-2f4f5a6b7c8d"}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Load an uploaded file of clients, margins, positions or collateral values. Any fault refuses it whole."""
        pool, given = selectors.pool(actor_of(request), id), TableSerializer.read(request)
        loading.load(actor=actor_of(request), pool=pool, data=bytes(given.pop("upload").data), **given)
        return balances(pool)


class NewRateSerializer(InBook):
    currency = serializers.CharField(max_length=3)
    rate = RateField(help_text="Units of the clearing currency for one of `currency`.")


class RateSerializer(serializers.Serializer):
    currency = serializers.CharField()
    rate = RateField()
    at = TimeField()


class Rates(ListView):
    serializer_class = RateSerializer

    def get(self, request: Request) -> Response:
        """List the rates that collateral value reports are converted at."""
        return paged(self, list(ExchangeRate.latest_of(Book.real()).values()))

    @extend_schema(
        request=NewRateSerializer, responses={204: None}, examples=example({"currency": "USD", "rate": "0.9215"})
    )
    def post(self, request: Request) -> Response:
        """Set an exchange rate. It counts until another is set."""
        book = _book(request)
        pools.set_rate(actor=actor_of(request), **NewRateSerializer.read(request) | {"book": book})
        return Response(status=204)
