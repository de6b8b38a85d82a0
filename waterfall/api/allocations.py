from collections.abc import Mapping
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from cases import selectors as case_selectors
from cases.models import Case
from core.api import PROPOSED, Filters, ListView, example, paged, proposed
from core.errors import NotFound
from core.rules.money import DECIMALS, Amount
from members.api_auth import actor_of
from waterfall import selectors, services
from waterfall.api import serializers as shapes
from waterfall.services import adjusting, waiving

MOST_VERSIONS = 10**6


def case_of(request: Request, case_id: UUID) -> Case:
    return case_selectors.case(actor_of(request), case_id)


class Current(APIView):
    @extend_schema(responses=shapes.AllocationSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """A case's loss allocation. It is the latest final version, or else the draft from today's balances."""
        return Response(shapes.AllocationSerializer(selectors.allocation(actor_of(request), case_of(request, id))).data)


class Versions(ListView):
    serializer_class = shapes.VersionSerializer

    @extend_schema(operation_id="cases_allocation_versions_list")
    def get(self, request: Request, id: UUID) -> Response:
        """The final versions of a case's allocation, oldest first."""
        return paged(self, selectors.versions(actor_of(request), case_of(request, id)))


class Version(APIView):
    @extend_schema(responses=shapes.AllocationSerializer)
    def get(self, request: Request, id: UUID, number: int) -> Response:
        """One final version of a case's allocation. It never changes."""
        if number > MOST_VERSIONS:
            raise NotFound
        found = selectors.allocation(actor_of(request), case_of(request, id), number)
        return Response(shapes.AllocationSerializer(found).data)


class Finalise(APIView):
    @extend_schema(request=None, responses=PROPOSED)
    def post(self, request: Request, id: UUID) -> Response:
        """Propose to make the draft allocation final. That takes the money and closes the case."""
        return proposed(services.propose_final(actor=actor_of(request), case=case_of(request, id)))


class Correct(APIView):
    @extend_schema(
        request=shapes.CorrectionInput,
        responses=PROPOSED,
        examples=example({"segment": "IRS/EUR", "amount": "250000.00", "reason": "A late invoice."}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Propose a new version of a final allocation, with a corrected loss."""
        case = case_of(request, id)
        named = request.data.get("currency") if isinstance(request.data, Mapping) else None
        currency = named if isinstance(named, str) and named in DECIMALS else case.currency
        given = shapes.CorrectionInput.read(request, currency=currency)
        amount = Amount(given.pop("amount"), given.pop("currency", currency))
        return proposed(adjusting.propose_correction(actor=actor_of(request), case=case, amount=amount, **given))


class Recover(APIView):
    @extend_schema(
        request=shapes.RecoveryInput,
        responses=PROPOSED,
        examples=example({"amount": "12000000.00", "reason": "First dividend from the estate."}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Propose a new version of a final allocation, which repays money recovered later."""
        case = case_of(request, id)
        given = shapes.RecoveryInput.read(request, currency=case.currency)
        return proposed(adjusting.propose_recovery(actor=actor_of(request), case=case, **given))


class Waive(APIView):
    @extend_schema(
        request=shapes.WaiverSerializer,
        responses={201: shapes.WaiverSerializer},
        examples=example({"segment": "IRS/EUR", "kind": "bar", "reason": "The market was closed."}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Let the members' money into a segment that a safeguard keeps it from."""
        case = case_of(request, id)
        waiver = waiving.waive(actor=actor_of(request), case=case, **shapes.WaiverSerializer.read(request))
        return Response(shapes.WaiverSerializer(waiver).data, status=201)


class StatementFilters(Filters):
    case = serializers.CharField(source="allocation__case__reference", help_text="The case's reference.")
    member = serializers.CharField(source="firm__key")


class Statements(ListView):
    serializer_class = shapes.StatementSerializer
    filters = StatementFilters

    def get(self, request: Request) -> Response:
        """Members' statements, newest first. A firm gets its own, and staff get all."""
        return paged(self, selectors.statements(actor_of(request)))
