"""Declaring a default, and reading its case. All of it is for staff."""

from typing import Any
from uuid import UUID

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from cases import portfolio_file, selectors
from cases.models import CLIENTS, HOUSE, Case, LossLine, Portfolio, Trade
from cases.services import declaring, looking, losses
from core.api import (
    PROPOSED,
    AmountField,
    Filters,
    Input,
    ListView,
    RateField,
    TableInput,
    TimeField,
    example,
    paged,
    proposed,
    refuse_faults,
)
from core.errors import Refused
from core.rules import money
from members import audience
from members.access import require_officer, require_staff
from members.api.books import BOOK, book_of
from members.api.figures import ActivitySerializer, SegmentFilters
from members.api_auth import actor_of

_ACCOUNT = f"Empty for the defaulter's own, or `{CLIENTS}` for its closed-out clients'."


class RateSerializer(Input):
    currency = serializers.ChoiceField(list(money.DECIMALS))
    rate = RateField(help_text="Units of the clearing currency for one of this.")


class CaseSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    reference = serializers.CharField()
    book = serializers.UUIDField(source="book_id")
    drill = serializers.BooleanField(source="book.is_drill")
    defaulter = serializers.CharField(source="defaulter.key")
    reason = serializers.CharField()
    currency = serializers.CharField(help_text="The clearing currency.")
    collateral = AmountField(currency="currency")
    rates = RateSerializer(many=True)
    rulebook_version = serializers.IntegerField(source="rulebook_version.number")
    declared_at = TimeField()
    closed_at = TimeField(allow_null=True)


class CaseFilters(Filters):
    open = serializers.BooleanField(source="closed_at__isnull")
    drill = serializers.BooleanField(source="book__is_drill")
    defaulter = serializers.CharField(source="defaulter__key")


class ValuationInput(Input):
    segment = serializers.CharField(help_text="As `IRS/EUR`, or `EQ` for a whole group.")
    currency = serializers.ChoiceField(list(money.DECIMALS))
    settlement_value = AmountField(currency="currency", help_text="At the last settlement. Negative if a liability.")
    margin = AmountField(currency="currency", signed=False)


class DeclarationInput(TableInput):
    upload = serializers.UUIDField(allow_null=True, help_text="Its portfolio. Null if it has no trades of its own.")
    defaulter = serializers.CharField(help_text="The member's key.")
    reason = serializers.CharField(max_length=2000)
    collateral = AmountField(signed=False, help_text="In the clearing currency, after haircuts.")
    valuations = ValuationInput(many=True, help_text="One for each segment in the portfolio.")
    rates = RateSerializer(many=True, default=list, help_text="One for each other currency of a valuation.")

    def validate_valuations(self, given: list[dict[str, Any]]) -> dict[str, declaring.Valuation]:
        return {segment: declaring.Valuation(**each) for segment, each in _by("segment", given).items()}

    def validate_rates(self, given: list[dict[str, Any]]) -> dict[str, Any]:
        rates = {currency: each["rate"] for currency, each in _by("currency", given).items()}
        if self.context["currency"] in rates:
            raise serializers.ValidationError(
                f"{self.context['currency']} is the clearing currency, so it has no rate."
            )
        return rates


def _by(name: str, given: list[dict[str, Any]]) -> dict[str, dict[str, Any]]:
    found = {each.pop(name): each for each in given}
    if len(found) < len(given):
        raise serializers.ValidationError(f"Give each {name} once.")
    return found


class PortfolioSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    segment = serializers.CharField()
    account = serializers.CharField(help_text=_ACCOUNT)
    currency = serializers.CharField()
    settlement_value = AmountField(currency="currency")
    margin = AmountField(currency="currency")
    held = serializers.CharField(help_text="The share yet to be passed on, as an exact fraction such as `2/3`.")


class TradeSerializer(serializers.Serializer):
    trade = serializers.CharField(source="reference")
    product = serializers.CharField()
    side = serializers.CharField()
    quantity = serializers.CharField()
    currency = serializers.CharField()
    extra = serializers.SerializerMethodField(help_text="The file's other columns.")

    def get_extra(self, trade: Trade) -> dict[str, str]:
        return dict(zip(self.context["portfolio"].extra_columns, trade.extra, strict=False))


class FrozenFiguresSerializer(ActivitySerializer):
    contribution = AmountField()


class LossLineSerializer(serializers.Serializer):
    segment = serializers.CharField()
    account = serializers.CharField(help_text=_ACCOUNT)
    kind = serializers.ChoiceField(LossLine.Kind.values)
    description = serializers.CharField()
    currency = serializers.CharField()
    original = AmountField(currency="currency", help_text="In `currency`.")
    amount = AmountField(help_text="In the clearing currency. A gain is negative.")
    at = TimeField()


class AccountFilters(Filters):
    segment = serializers.CharField()
    account = serializers.CharField(allow_blank=True)


class LossFilters(AccountFilters):
    kind = serializers.ChoiceField(LossLine.Kind.values)


class LossInput(Input):
    segment = serializers.CharField()
    kind = serializers.ChoiceField([kind.value for kind in losses.ENTERED_BY_STAFF])
    account = serializers.ChoiceField([HOUSE, CLIENTS], default=HOUSE, help_text=_ACCOUNT)
    description = serializers.CharField(max_length=300)
    amount = AmountField(help_text="In the clearing currency. Only a correction may be negative.")


def _case(request: Request, case_id: UUID) -> Case:
    return selectors.case(actor_of(request), case_id)


class Cases(ListView):
    serializer_class = CaseSerializer
    filters = CaseFilters

    def get(self, request: Request) -> Response:
        """List the cases, newest first."""
        require_staff(actor := actor_of(request))
        return paged(self, selectors.cases(actor).prefetch_related("rates"))

    @extend_schema(
        request=DeclarationInput,
        responses=PROPOSED,
        parameters=[BOOK],
        examples=example(
            {
                "defaulter": "Dogwood",
                "reason": "It missed a margin call.",
                "collateral": "20000000.00",
                "upload": "3f2b8c1e-5d4a-4e6f-9a7b-0c1d2e3f4a5b",
                "valuations": [
                    {"segment": "IRS/USD", "currency": "USD", "settlement_value": "-1000000.00", "margin": "9000000.00"}
                ],
                "rates": [{"currency": "USD", "rate": "0.9215"}],
            }
        ),
    )
    def post(self, request: Request) -> Response:
        """Propose to declare a member in default. Approval opens its case, and ends its people's access."""
        require_officer(actor := actor_of(request))
        book = book_of(request)
        given = DeclarationInput.read(request, currency=book.currency)
        if not (defaulter := audience.survivors(book).filter(key__iexact=given.pop("defaulter")).first()):
            raise Refused("That is not a clearing member, or it is already in default.", field="defaulter")
        if upload := given["upload"]:
            refuse_faults(
                portfolio_file.read(bytes(upload.data), currency=book.currency, options=given["options"]).faults
            )
        return proposed(declaring.propose(actor=actor, book=book, defaulter=defaulter, **given))


class OneCase(views.APIView):
    @extend_schema(responses=CaseSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """Read one case."""
        return Response(CaseSerializer(_case(request, id)).data)


class FrozenFigures(ListView):
    serializer_class = FrozenFiguresSerializer
    filters = SegmentFilters

    def get(self, request: Request, id: UUID) -> Response:
        """List the members' figures as the case froze them, in the clearing currency."""
        case = _case(request, id)
        return paged(self, case.figures.select_related("firm").order_by("segment", "firm__key"), currency=case.currency)


class Portfolios(ListView):
    serializer_class = PortfolioSerializer
    filters = AccountFilters

    def get(self, request: Request, id: UUID) -> Response:
        """List the defaulter's portfolios."""
        return paged(self, Portfolio.objects.filter(case=_case(request, id)).prefetch_related("disposals"))


class Trades(ListView):
    serializer_class = TradeSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """List a portfolio's trades. The case's log records that you have seen them."""
        portfolio = selectors.portfolio(actor_of(request), id)
        looking.record(actor=actor_of(request), portfolio=portfolio)
        return paged(self, portfolio.trades.all(), portfolio=portfolio)


class LossLines(ListView):
    serializer_class = LossLineSerializer
    filters = LossFilters

    def get(self, request: Request, id: UUID) -> Response:
        """List what the case has cost, line by line."""
        case = _case(request, id)
        return paged(self, case.loss_lines.all(), currency=case.currency)

    @extend_schema(
        request=LossInput,
        responses={201: LossLineSerializer},
        examples=example({"segment": "IRS/EUR", "kind": "cost", "description": "Legal fees", "amount": "25000.00"}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Add a cost, an unpaid amount or a correction to the loss."""
        case = _case(request, id)
        line = losses.enter(actor=actor_of(request), case=case, **LossInput.read(request, currency=case.currency))
        return Response(LossLineSerializer(line, context={"currency": case.currency}).data, status=201)


urlpatterns = [
    path("cases/", Cases.as_view(), name="cases"),
    path("cases/<uuid:id>/", OneCase.as_view(), name="case"),
    path("cases/<uuid:id>/figures/", FrozenFigures.as_view(), name="frozen_figures"),
    path("cases/<uuid:id>/loss-lines/", LossLines.as_view(), name="loss_lines"),
    path("cases/<uuid:id>/portfolios/", Portfolios.as_view(), name="portfolios"),
    path("portfolios/<uuid:id>/trades/", Trades.as_view(), name="trades"),
]
