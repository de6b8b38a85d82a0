"""The standing figures that a case starts from."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import AmountField, Filters, Input, ListView, example, paged
from core.models import Book
from members import funds, selectors
from members.access import require_data_keeper, require_staff
from members.api.books import BOOK, BookFilters, book_of
from members.api_auth import actor_of
from members.models import Group
from members.services import figures


class BookSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    currency = serializers.CharField(help_text="The clearing currency.")
    drill = serializers.BooleanField(source="is_drill")
    four_eyes = serializers.BooleanField()


class GroupSerializer(Input):
    code = serializers.CharField(max_length=30)
    name = serializers.CharField(max_length=200)
    kind = serializers.ChoiceField(Group.Kind.values)


class ContributionSerializer(serializers.Serializer):
    member = serializers.CharField()
    segment = serializers.CharField()
    currency = serializers.CharField()
    amount = AmountField()


class ActivitySerializer(serializers.Serializer):
    member = serializers.CharField(source="firm.key")
    segment = serializers.CharField()
    trades = serializers.IntegerField()
    margin = AmountField(help_text="In the clearing currency.")
    notional = AmountField(help_text="In the clearing currency.")


class SegmentFilters(Filters):
    member = serializers.CharField(source="firm__key")
    segment = serializers.CharField()


class ActivityFilters(BookFilters, SegmentFilters):
    pass


class ContributionFilters(ActivityFilters):
    member = serializers.CharField()


class ResourcesSerializer(Input):
    """What the clearing house itself puts into the waterfall, in the clearing currency."""

    def get_fields(self) -> dict[str, serializers.Field]:
        return {kind: AmountField(signed=False, help_text=". ".join(words)) for kind, words in funds.RESOURCES.items()}


class Books(ListView):
    serializer_class = BookSerializer

    def get(self, request: Request) -> Response:
        """List the real book and each drill's. For staff."""
        require_staff(actor_of(request))
        return paged(self, Book.objects.order_by("is_drill", "name"))


class Groups(ListView):
    serializer_class = GroupSerializer

    def get(self, request: Request) -> Response:
        """List the liquidation groups."""
        return paged(self, Group.objects.all())

    @extend_schema(
        responses={201: GroupSerializer}, examples=example({"code": "POWER", "name": "Power futures", "kind": "equity"})
    )
    def post(self, request: Request) -> Response:
        """Add a liquidation group. Its kind decides which rules of the auction apply."""
        require_data_keeper(actor := actor_of(request))
        return Response(
            GroupSerializer(figures.add_group(actor=actor, **GroupSerializer.read(request))).data, status=201
        )


class Activities(ListView):
    serializer_class = ActivitySerializer
    filters = ActivityFilters

    def get(self, request: Request) -> Response:
        """List three months of activity. A firm sees its own."""
        book = book_of(request)
        return paged(self, selectors.activity(actor_of(request), book), currency=book.currency)


class Contributions(ListView):
    serializer_class = ContributionSerializer
    filters = ContributionFilters

    def get(self, request: Request) -> Response:
        """List the default fund contributions held now. A firm sees its own."""
        book = book_of(request)
        rows = [
            {"member": member, "segment": segment, "currency": book.currency, "amount": amount}
            for (member, segment), amount in selectors.contributions(actor_of(request), book).items()
        ]
        return paged(self, rows, currency=book.currency)


class Resources(views.APIView):
    @extend_schema(responses=ResourcesSerializer, parameters=[BOOK])
    def get(self, request: Request) -> Response:
        """Read the clearing house's own resources."""
        book = book_of(request)
        held = selectors.resources(actor_of(request), book)
        return Response(ResourcesSerializer(held, context={"currency": book.currency}).data)

    @extend_schema(
        request=ResourcesSerializer,
        responses=ResourcesSerializer,
        parameters=[BOOK],
        examples=example(dict.fromkeys(funds.RESOURCES, "10000000.00")),
    )
    def put(self, request: Request) -> Response:
        """Set the clearing house's own resources."""
        require_data_keeper(actor := actor_of(request))
        book = book_of(request)
        figures.set_resources(actor=actor, book=book, amounts=ResourcesSerializer.read(request, currency=book.currency))
        return self.get(request)
