"""What officers do in the porting period."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from cases import selectors as case_selectors
from collateral import selectors, statements
from collateral.api.offers import OfferSerializer, offer
from collateral.api.pools import member
from collateral.services import period, transfers
from core.api import PROPOSED, AmountField, Input, ReasonInput, TimeField, example, proposed
from members.access import require_officer
from members.api_auth import actor_of


class PeriodSerializer(serializers.Serializer):
    pool = serializers.UUIDField(source="pool_id")
    insolvency = serializers.BooleanField()
    trustee = serializers.CharField()
    announced_at = TimeField()
    ends_at = TimeField()
    ended_at = TimeField(allow_null=True, help_text="When the remaining clients were closed out.")
    ending = serializers.CharField(help_text="Why it ended.")


def _period(request: Request, id: UUID, *, status: int = 200) -> Response:
    return Response(PeriodSerializer(selectors.porting(actor_of(request), id)).data, status=status)


class AnnouncementSerializer(Input):
    insolvency = serializers.BooleanField()
    trustee = serializers.CharField(max_length=200, required=False)
    ends_at = TimeField()


class Period(APIView):
    @extend_schema(responses=PeriodSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """Get a case's porting period."""
        return _period(request, id)

    @extend_schema(
        request=AnnouncementSerializer,
        responses={201: PeriodSerializer},
        examples=example({"insolvency": True, "ends_at": "2027-03-03T13:00:00+01:00"}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Announce the porting period. It freezes the defaulter's pool."""
        case = case_selectors.case(actor_of(request), id)
        period.announce(actor=actor_of(request), case=case, **AnnouncementSerializer.read(request))
        return _period(request, id, status=201)


class ExtensionSerializer(ReasonInput):
    ends_at = TimeField()


class Extend(APIView):
    @extend_schema(
        request=ExtensionSerializer,
        responses=PeriodSerializer,
        examples=example({"ends_at": "2027-03-03T17:00:00+01:00", "reason": "The trustee asked for time."}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Extend the porting period."""
        porting = selectors.porting(actor_of(request), id)
        period.extend(actor=actor_of(request), porting=porting, **ExtensionSerializer.read(request))
        return _period(request, id)


class TrusteeSerializer(Input):
    trustee = serializers.CharField(max_length=200)


class Trustee(APIView):
    @extend_schema(request=TrusteeSerializer, responses=PeriodSerializer, examples=example({"trustee": "Wren & Co"}))
    def post(self, request: Request, id: UUID) -> Response:
        """Name the trustee. The default is an insolvency from then on."""
        porting = selectors.porting(actor_of(request), id)
        period.name_trustee(actor=actor_of(request), porting=porting, **TrusteeSerializer.read(request))
        return _period(request, id)


class Terminate(APIView):
    @extend_schema(request=ReasonInput, responses=PROPOSED, examples=example({"reason": "The market is moving."}))
    def post(self, request: Request, id: UUID) -> Response:
        """Propose to end the porting period now, and close out the remaining clients."""
        porting = selectors.porting(actor_of(request), id)
        return proposed(
            period.propose_termination(actor=actor_of(request), porting=porting, **ReasonInput.read(request))
        )


class RequestSerializer(Input):
    request = serializers.CharField(max_length=300, help_text="Who asked for the porting, and how.")


class MoveSerializer(Input):
    client = serializers.CharField(max_length=200)
    receiver = serializers.CharField(max_length=200, help_text="A member's code.")


class NewOfferSerializer(MoveSerializer, RequestSerializer):
    pass


class NewOffer(APIView):
    @extend_schema(
        request=NewOfferSerializer,
        responses={201: OfferSerializer},
        examples=example({"client": "Heron Pension", "receiver": "Alder Bank", "request": "Its treasurer, by phone"}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Offer a client to a member."""
        require_officer(actor := actor_of(request))
        porting, given = selectors.porting(actor, id), NewOfferSerializer.read(request)
        given["client"] = selectors.client(actor, porting.pool, given["client"])
        given["receiver"] = member(given["receiver"], "receiver")
        return offer(request, transfers.offer(actor=actor, porting=porting, **given).pk, status=201)


class OfferedSerializer(serializers.Serializer):
    offers = serializers.ListField(child=serializers.UUIDField())


class BackupOffers(APIView):
    @extend_schema(
        request=RequestSerializer,
        responses={201: OfferedSerializer},
        examples=example({"request": "Their standing instructions"}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Offer each client that has had no offer to its back-up member."""
        porting = selectors.porting(actor_of(request), id)
        made = transfers.offer_to_backups(actor=actor_of(request), porting=porting, **RequestSerializer.read(request))
        return Response(OfferedSerializer({"offers": [each.pk for each in made]}).data, status=201)


class ApprovalSerializer(MoveSerializer):
    collateral = AmountField(help_text="What the trustee lets move.")
    reference = serializers.CharField(max_length=300)


class Approvals(APIView):
    @extend_schema(
        request=ApprovalSerializer,
        responses=OfferSerializer,
        examples=example(
            {"client": "Heron Pension", "receiver": "Alder Bank", "collateral": "12000000.00", "reference": "Order 17"}
        ),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Record the trustee's approval for a client. Other terms than those offered make a new offer."""
        require_officer(actor := actor_of(request))
        porting = selectors.porting(actor, id)
        given = ApprovalSerializer.read(request, currency=porting.case.currency)
        given["client"] = selectors.client(actor, porting.pool, given["client"])
        given["receiver"] = member(given["receiver"], "receiver")
        return offer(request, transfers.direct(actor=actor, porting=porting, **given).pk)


class SettlementSerializer(serializers.Serializer):
    final = serializers.BooleanField()
    input = serializers.DictField(help_text="As `calc lsoc-default` takes.")
    output = serializers.DictField(help_text="As `calc lsoc-default` gives.")
    losses = serializers.DictField(child=AmountField(), help_text="What enters the waterfall, by segment.")


class Settlement(APIView):
    @extend_schema(responses=SettlementSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """Get each client's loss, what met it, and what is returned for it."""
        order = statements.order_of(selectors.porting(actor_of(request), id))
        shown = {"final": order.final is not None, "input": order.input, "output": order.output, "losses": order.losses}
        return Response(SettlementSerializer(shown, context={"currency": order.case.currency}).data)
