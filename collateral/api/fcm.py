"""What an FCM sends: its reports, and what it wants done with unallocated excess."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from collateral import selectors
from collateral.api.pools import BalancesSerializer, balances
from collateral.layouts import REPORT
from collateral.models import Report, Withdrawal
from collateral.rules.report import CURRENCIES, Line
from collateral.services import excess, guards, reports
from core.api import AmountField, Input, ListView, ReasonInput, TableInput, TimeField, example, paged
from core.error_pages import error_body
from core.tables import read_table
from members.api_auth import actor_of


class LineSerializer(Input):
    client = serializers.CharField(max_length=200, help_text="A client's code, or `buffer`.")
    value = AmountField()


class NewReportSerializer(Input):
    currency = serializers.ChoiceField(CURRENCIES)
    lines = LineSerializer(many=True)


class ReportSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    accepted = serializers.BooleanField()
    reasons = serializers.ListField(child=serializers.CharField())
    at = TimeField()


def _answer(report: Report) -> Response:
    """A rejection is an error, so that no script takes it for success."""
    if report.accepted:
        return Response(ReportSerializer(report).data, status=201)
    message = f"The report is rejected, and the previous values stand. {' '.join(report.reasons[:20])}"
    return Response(error_body("rejected", message, {"lines": report.reasons}), status=400)


class Reports(ListView):
    serializer_class = ReportSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """List a pool's collateral value reports with their answers, newest first."""
        return paged(self, selectors.pool(actor_of(request), id).reports.defer("allocated").order_by("-at", "id"))

    @extend_schema(
        request=NewReportSerializer,
        responses={201: ReportSerializer},
        examples=example(
            {
                "currency": "USD",
                "lines": [{"client": "Heron Pension", "value": "15000000.00"}, {"client": "buffer", "value": "0.00"}],
            }
        ),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Send a collateral value report. A rejection is a 400 with the code `rejected`, and every reason."""
        pool = selectors.pool(actor_of(request), id)
        given = NewReportSerializer.read(request, currency=CURRENCIES[0])  # they have the same decimals
        lines = [
            Line(f"lines[{index}]", currency=given["currency"], **line) for index, line in enumerate(given["lines"])
        ]
        return _answer(reports.submit(actor=actor_of(request), pool=pool, name="Sent by API", lines=lines))


class ReportFileSerializer(TableInput):
    pass


class ReportFiles(APIView):
    @extend_schema(
        request=ReportFileSerializer,
        responses={201: ReportSerializer},
        examples=example({"upload": "7b0e6c1e-5f0b-4c56-9d0e-2f4f5a6b7c8d"}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Send an uploaded file as a collateral value report."""
        actor, pool = actor_of(request), selectors.pool(actor_of(request), id)
        guards.require_manager(actor, pool)
        given = ReportFileSerializer.read(request)
        reading = read_table(bytes(given["upload"].data), REPORT, currency=pool.currency, options=given["options"])
        return _answer(reports.submit_file(actor=actor, pool=pool, name=given["upload"].name, reading=reading))


class AmountSerializer(Input):
    amount = AmountField()


class Buffer(APIView):
    @extend_schema(request=AmountSerializer, responses=BalancesSerializer, examples=example({"amount": "1000000.00"}))
    def post(self, request: Request, id: UUID) -> Response:
        """Move unallocated excess to the buffer."""
        pool = selectors.pool(actor_of(request), id)
        excess.move_to_buffer(
            actor=actor_of(request), pool=pool, **AmountSerializer.read(request, currency=pool.currency)
        )
        return balances(pool)


class WithdrawalSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    amount = AmountField()
    state = serializers.ChoiceField(Withdrawal.State.values)
    reason = serializers.CharField()
    at = TimeField()


class Withdrawals(ListView):
    serializer_class = WithdrawalSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """List a pool's withdrawals, newest first."""
        pool = selectors.pool(actor_of(request), id)
        return paged(self, pool.withdrawals.order_by("-at", "id"), currency=pool.currency)

    @extend_schema(
        request=AmountSerializer, responses={201: WithdrawalSerializer}, examples=example({"amount": "1000000.00"})
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Ask to withdraw unallocated excess."""
        pool = selectors.pool(actor_of(request), id)
        asked = excess.ask(actor=actor_of(request), pool=pool, **AmountSerializer.read(request, currency=pool.currency))
        return Response(WithdrawalSerializer(asked, context={"currency": pool.currency}).data, status=201)


def _decide(request: Request, id: UUID, do: Callable[..., None], body: type[Input] | None = None) -> Response:
    withdrawal = selectors.part(actor_of(request), Withdrawal, id)
    given: dict[str, Any] = body.read(request) if body else {}
    do(actor=actor_of(request), withdrawal=withdrawal, **given)
    withdrawal.refresh_from_db(fields=["state", "reason"])
    return Response(WithdrawalSerializer(withdrawal, context={"currency": withdrawal.pool.currency}).data)


class Approve(APIView):
    @extend_schema(request=None, responses=WithdrawalSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """Approve a withdrawal, and book it."""
        return _decide(request, id, excess.approve)


class Reject(APIView):
    @extend_schema(
        request=ReasonInput, responses=WithdrawalSerializer, examples=example({"reason": "Past the cut-off."})
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Reject a withdrawal. The member reads the reason."""
        return _decide(request, id, excess.reject, ReasonInput)


class Cancel(APIView):
    @extend_schema(request=None, responses=WithdrawalSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """Cancel your firm's request to withdraw."""
        return _decide(request, id, excess.cancel)
