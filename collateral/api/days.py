from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from collateral import selectors
from collateral.api.pools import BalancesSerializer, balances
from collateral.models import Call, DayRun
from collateral.services import days, loading
from core.api import AmountField, Filters, Input, ListView, TimeField, example, paged
from core.errors import Refused
from core.rules.money import plain
from core.tables import Reading, Row
from members.api_auth import actor_of


class MarginSerializer(Input):
    client = serializers.CharField(max_length=200)
    margin = AmountField()
    variation_margin = AmountField(default=None, help_text="All that is not yet settled. Positive: the client owes it.")


class MarginsSerializer(Input):
    clients = MarginSerializer(many=True, allow_empty=False)


class Margins(APIView):
    @extend_schema(
        request=MarginsSerializer,
        responses=BalancesSerializer,
        examples=example({"clients": [{"client": "Heron Pension", "margin": "13000000.00"}]}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Set clients' margins. A client left out keeps its own. A refusal counts rows from 1."""
        pool = selectors.pool(actor_of(request), id)
        given = MarginsSerializer.read(request, currency=pool.currency)["clients"]
        reading = Reading([Row(number, dict(values)) for number, values in enumerate(given, 1)])
        loading.take(actor=actor_of(request), pool=pool, kind="margins", reading=reading)
        return balances(pool)


class ValuationSerializer(Input):
    value = AmountField(help_text="Of all the pool's collateral, after haircuts.")


class Valuation(APIView):
    @extend_schema(
        request=ValuationSerializer, responses=BalancesSerializer, examples=example({"value": "74000000.00"})
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Record what a pool's collateral is worth. A fall is called at the end of the day."""
        pool = selectors.pool(actor_of(request), id)
        worth = ValuationSerializer.read(request, currency=pool.currency)["value"]
        days.revalue(actor=actor_of(request), pool=pool, worth=worth)
        return balances(pool)


class DeliverySerializer(Input):
    amount = AmountField()
    reference = serializers.CharField(max_length=100, help_text="The same delivery sent again books nothing.")
    call = serializers.UUIDField(required=False, help_text="The call that it pays, if any.")


class Deliveries(APIView):
    @extend_schema(
        request=DeliverySerializer,
        responses=BalancesSerializer,
        examples=example({"amount": "5000000.00", "reference": "PAY-20270302-1"}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Book collateral that has arrived."""
        pool = selectors.pool(actor_of(request), id)
        given = DeliverySerializer.read(request, currency=pool.currency)
        if "call" in given:
            given["call"] = pool.calls.filter(pk=given["call"]).first()
            if given["call"] is None:
                raise Refused("This pool has no such call.", field="call")
        days.receive(actor=actor_of(request), pool=pool, **given)
        return balances(pool)


class CallSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    day = serializers.DateField(source="run.day", allow_null=True, help_text="Null for an intraday call.")
    state = serializers.ChoiceField(Call.State.values)
    amount = AmountField()
    paid = AmountField()
    owed = serializers.DictField(child=AmountField(), help_text="Unpaid, by client. The empty key: a fall in value.")
    at = TimeField()


class Calls(ListView):
    serializer_class = CallSerializer

    class filters(Filters):
        state = serializers.ChoiceField(Call.State.values)

    def get(self, request: Request, id: UUID) -> Response:
        """List a pool's calls, newest first."""
        pool = selectors.pool(actor_of(request), id)
        found = pool.calls.select_related("run").defer("run__plan", "run__variation").order_by("-at", "id")
        return paged(self, found, currency=pool.currency)


class NewDaySerializer(Input):
    day = serializers.DateField()
    cash = AmountField(required=False, help_text="The most that can be paid back. Leave it out for no limit.")


class DaySerializer(serializers.Serializer):
    id = serializers.UUIDField()
    day = serializers.DateField()
    called = AmountField()
    call = serializers.UUIDField(source="call.pk", allow_null=True)
    returned = AmountField(allow_null=True, help_text="Null until the call is met.")
    variation_margin = serializers.SerializerMethodField(help_text="Net. Positive: the member pays it.")
    variation_settled = serializers.BooleanField()

    def get_variation_margin(self, run: DayRun) -> str:
        return plain(sum(run.variation.values()), self.context["currency"])


def _day(run: DayRun) -> Response:
    return Response(DaySerializer(run, context={"currency": run.pool.currency}).data)


class Days(ListView):
    serializer_class = DaySerializer

    def get(self, request: Request, id: UUID) -> Response:
        """List a pool's end-of-day runs, newest first."""
        pool = selectors.pool(actor_of(request), id)
        found = pool.runs.select_related("call").defer("plan", "call__owed").order_by("-day")
        return paged(self, found, currency=pool.currency)

    @extend_schema(request=NewDaySerializer, responses=DaySerializer, examples=example({"day": "2027-03-02"}))
    def post(self, request: Request, id: UUID) -> Response:
        """Run a pool's end of day. For a day that has been run it books nothing, and gives that run."""
        pool = selectors.pool(actor_of(request), id)
        return _day(
            days.run(actor=actor_of(request), pool=pool, **NewDaySerializer.read(request, currency=pool.currency))
        )


class Variation(APIView):
    @extend_schema(request=None, responses=DaySerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """Record a day's variation margin as settled. The day's call must be met first."""
        days.settle_variation(actor=actor_of(request), done=selectors.part(actor_of(request), DayRun, id))
        return _day(selectors.part(actor_of(request), DayRun, id))
