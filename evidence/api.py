from uuid import UUID

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from cases import selectors as case_selectors
from core.listing import download
from evidence import bundle, receipts
from members.api_auth import actor_of


class ReceiptSerializer(serializers.Serializer):
    statement = serializers.DictField(help_text="What is signed. Its `commitment` is a hash of the rest.")
    public_key = serializers.CharField()
    signature = serializers.CharField()
    salt = serializers.CharField()
    lines = serializers.ListField(child=serializers.DictField())
    cleared = serializers.DictField(required=False, help_text="From acceptance on, if the bid was among those cleared.")


class Receipt(APIView):
    @extend_schema(responses=ReceiptSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """The signed receipt of one of your firm's bids. `closeout verify` checks it."""
        return Response(receipts.proof(actor_of(request), id).receipt)


class Evidence(APIView):
    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    def get(self, request: Request, id: UUID) -> HttpResponse:
        """The case's signed evidence bundle. The export is audited."""
        case = case_selectors.case(actor_of(request), id)
        return download(bundle.export(actor=actor_of(request), case=case), bundle.file_name(case))


urlpatterns = [
    path("receipts/<uuid:id>/", Receipt.as_view(), name="signed_receipt"),
    path("cases/<uuid:id>/evidence/", Evidence.as_view(), name="evidence"),
]
