from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api import Input, ListView, TimeField, example, paged
from members import selectors as member_selectors
from members.api_auth import actor_of
from sales import selectors
from sales.services import sheets


class SheetInput(Input):
    all_bonds = serializers.BooleanField(required=False)
    clusters = serializers.ListField(child=serializers.CharField(), required=False)
    isins = serializers.ListField(child=serializers.CharField(), required=False, help_text="Or beginnings, such as DE.")
    repos = serializers.BooleanField(required=False)
    contact = serializers.CharField(max_length=200, required=False, allow_blank=True)


class SheetSerializer(SheetInput):
    firm = serializers.UUIDField(source="firm.pk")
    member = serializers.CharField(source="firm.key")
    updated_at = TimeField()


class SheetList(ListView):
    serializer_class = SheetSerializer

    def get(self, request: Request) -> Response:
        """Bond Trading Sheets: all for staff, and its own for a firm."""
        return paged(self, selectors.sheets(actor_of(request)))


class FirmSheet(APIView):
    @extend_schema(
        request=SheetInput, responses=SheetSerializer, examples=example({"isins": ["DE", "FR"], "repos": True})
    )
    def put(self, request: Request, id: UUID) -> Response:
        """Replace a member's Bond Trading Sheet."""
        firm = member_selectors.firm(actor := actor_of(request), id)
        return Response(SheetSerializer(sheets.save(actor=actor, firm=firm, **SheetInput.read(request))).data)
