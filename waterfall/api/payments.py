from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api import ListView, ReasonInput, example, paged
from core.errors import Refused
from members.access import require_officer
from members.api_auth import actor_of
from members.models import Firm, Person
from waterfall import dues, selectors, standing
from waterfall.api import serializers as shapes
from waterfall.api.allocations import case_of
from waterfall.models import Payment
from waterfall.services import payments

RECORDED = {201: shapes.PaymentSerializer}


def _member(actor: Person, key: str) -> Firm:
    if firm := selectors.members_by_key(actor).get(key):
        return firm
    raise Refused(f"There is no member {key}.", field="member")


def _recorded(payment: Payment) -> Response:
    return Response(shapes.PaymentSerializer(payment, context={"currency": payment.case.currency}).data, status=201)


class Dues(ListView):
    serializer_class = shapes.DueSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """What each member owes in a case, or is owed."""
        case = case_of(request, id)
        return paged(self, dues.of(case), currency=case.currency)


class OwnDues(ListView):
    serializer_class = shapes.DueSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """What the caller's firm owes today, or is owed. The id is the `allocation` of one of its statements."""
        own = selectors.statement(actor_of(request), id)
        return paged(self, dues.of(own.allocation.case, firm=own.firm), currency=own.allocation.case.currency)


class Payments(ListView):
    serializer_class = shapes.PaymentSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """The payments recorded in a case, newest first."""
        case = case_of(request, id)
        return paged(self, selectors.payments(actor_of(request), case), currency=case.currency)

    @extend_schema(
        request=shapes.PaymentInput,
        responses=RECORDED,
        examples=example({"member": "Alder Bank", "kind": "assessment", "amount": "4000000.00", "reference": "T2-881"}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Record a payment from a member, or to it."""
        actor, case = actor_of(request), case_of(request, id)
        require_officer(actor)
        given = shapes.PaymentInput.read(request, currency=case.currency)
        firm = _member(actor, given.pop("member"))
        return _recorded(payments.record(actor=actor, case=case, firm=firm, **given))


class Reverse(APIView):
    @extend_schema(request=ReasonInput, responses=RECORDED, examples=example({"reason": "Booked twice."}))
    def post(self, request: Request, id: UUID) -> Response:
        """Reverse a payment that was recorded by mistake."""
        actor = actor_of(request)
        payment = selectors.payment(actor, id)
        return _recorded(payments.reverse_payment(actor=actor, payment=payment, **ReasonInput.read(request)))


class CarryOver(APIView):
    @extend_schema(request=shapes.MemberInput, responses=RECORDED, examples=example({"member": "Alder Bank"}))
    def post(self, request: Request, id: UUID) -> Response:
        """Carry the unpaid assessment of a member that has since defaulted into its own case."""
        actor, case = actor_of(request), case_of(request, id)
        require_officer(actor)
        firm = _member(actor, shapes.MemberInput.read(request)["member"])
        return _recorded(payments.carry_over(actor=actor, case=case, firm=firm))


class Fund(ListView):
    serializer_class = shapes.PositionSerializer

    def get(self, request: Request) -> Response:
        """Each survivor's place in the real default fund, as a default today would find it."""
        book = selectors.book(actor_of(request), None)
        return paged(self, standing.positions(book), currency=book.currency)
