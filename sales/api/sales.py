from typing import Any
from uuid import UUID

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from cases import selectors as case_selectors
from cases.services import looking
from core.api import PROPOSED, Filters, ListView, ReasonInput, example, paged, proposed
from core.arrival import arrived_at
from members.access import require_officer
from members.api_auth import actor_of
from sales import eligibility, holdings, sealing, selectors
from sales.api import shapes
from sales.models import Offer, Sale, Stage
from sales.rules.lots import Line
from sales.services import accepting, lifecycle, opening, quoting

TIMES = {"expires_at": "2027-03-02T11:00:00+01:00", "accepts_at": "2027-03-02T11:30:00+01:00"}
IN_FULL = shapes.SaleInFullSerializer


def _in_full(request: Request, sale_id: UUID, status: int = 200) -> Response:
    actor = actor_of(request)
    sale = selectors.current(actor, sale_id)
    if selectors.may_see_lots(actor, sale):
        looking.record(actor=actor, portfolio=sale.portfolio)
    return Response(IN_FULL(sale, context={"request": request}).data, status=status)


def _for_officer(request: Request, sale_id: UUID) -> Sale:
    sale = selectors.current(actor_of(request), sale_id)
    require_officer(actor_of(request))
    return sale


class SaleOptions(APIView):
    @extend_schema(responses=shapes.OptionsSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """Whether a portfolio may be sold without an auction, and why. Also its positions, and whom to ask."""
        portfolio = case_selectors.portfolio(actor_of(request), id)
        looking.record(actor=actor_of(request), portfolio=portfolio)
        grounds, held = eligibility.grounds(portfolio), list(holdings.of(portfolio).values())
        found = {"allowed": any(each.holds for each in grounds), "grounds": grounds, "positions": held}
        return Response(shapes.OptionsSerializer(found | {"suggested": eligibility.suggestions(portfolio, held)}).data)


class NewSale(APIView):
    @extend_schema(
        request=shapes.RequestInput, responses={201: IN_FULL}, examples=example({"members": ["Alder"], **TIMES})
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Ask members for quotes on a portfolio, or on single positions of it."""
        portfolio = case_selectors.portfolio(actor := actor_of(request), id)
        return _in_full(
            request, opening.ask(actor=actor, portfolio=portfolio, **shapes.RequestInput.read(request)).pk, 201
        )


class OutsideTrade(APIView):
    @extend_schema(
        request=shapes.OutsideInput,
        responses={201: IN_FULL},
        examples=example(
            {"counterparty": "Fir Broking", "traded_at": TIMES["expires_at"], "lots": [{"price": "-900.00"}]}
        ),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Record a trade agreed outside the platform. It is a closed sale, which still needs accepting."""
        portfolio = case_selectors.portfolio(actor := actor_of(request), id)
        sale = opening.record_outside(actor=actor, portfolio=portfolio, **shapes.OutsideInput.read(request))
        return _in_full(request, sale.pk, 201)


class SaleFilters(Filters):
    state = serializers.ChoiceField(Stage.choices)


class SaleList(ListView):
    serializer_class = shapes.SaleSerializer
    filters = SaleFilters

    def get(self, request: Request) -> Response:
        """The sales that the caller may see, newest first."""
        return paged(self, selectors.sales(actor_of(request)))


class SaleDetail(APIView):
    @extend_schema(responses=IN_FULL)
    def get(self, request: Request, id: UUID) -> Response:
        """One sale, with its lots and what was traded."""
        return _in_full(request, id)


class Quotes(ListView):
    serializer_class = shapes.QuoteSerializer

    def get(self, request: Request, id: UUID) -> Response:
        """A firm gets its own quotes. Staff get all, without prices until they are unsealed."""
        actor = actor_of(request)
        found = selectors.offers(actor, selectors.current(actor, id))
        return paged(self, [_seen(offer, lines, own=not actor.is_staff) for offer, lines in found])

    @extend_schema(
        request=shapes.QuoteInput,
        responses={201: shapes.QuoteSerializer, 202: shapes.PendingQuoteSerializer},
        parameters=[OpenApiParameter("Idempotency-Key", str, OpenApiParameter.HEADER, required=True)],
        examples=example({"lines": [{"lot": 1, "price": "101.25"}]}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Place an irrevocable quote. The answer is its receipt; the same key and body give it again."""
        sale = selectors.sale(actor := actor_of(request), id)
        key, given = request.headers.get("Idempotency-Key", ""), shapes.QuoteInput.read(request)
        offer = quoting.place(actor=actor, sale=sale, key=key, received_at=arrived_at(request), **given)
        if not isinstance(offer, Offer):
            waiting = {"state": "waiting", "lines": sealing.unseal_pending(offer)}
            return Response(shapes.PendingQuoteSerializer(waiting).data, status=202)
        return Response(shapes.QuoteSerializer(_seen(offer, sealing.unseal(offer), own=True)).data, status=201)


def _seen(offer: Offer, lines: list[Line] | None, *, own: bool) -> dict[str, Any]:
    return {"offer": offer, "lines": lines} | ({"receipt": sealing.opened_receipt(offer)} if own else {})


class Acceptance(APIView):
    @extend_schema(request=shapes.AcceptanceInput, responses=PROPOSED, examples=example({"lots": [1]}))
    def post(self, request: Request, id: UUID) -> Response:
        """Propose to accept the best quotes. It is refused if the loss would pass the defaulter's own resources."""
        sale = _for_officer(request, id)
        given = shapes.AcceptanceInput.read(request, currency=sale.currency)
        return proposed(accepting.propose(actor=actor_of(request), sale=sale, **given))


class Extension(APIView):
    @extend_schema(request=shapes.TimesInput, responses=IN_FULL, examples=example(TIMES))
    def post(self, request: Request, id: UUID) -> Response:
        """Move the deadline later."""
        lifecycle.extend(actor=actor_of(request), sale=_for_officer(request, id), **shapes.TimesInput.read(request))
        return _in_full(request, id)


class Cancellation(APIView):
    @extend_schema(request=ReasonInput, responses=IN_FULL, examples=example({"reason": "The prices are too poor."}))
    def post(self, request: Request, id: UUID) -> Response:
        """End a sale without a trade, and release its quotes."""
        lifecycle.cancel(actor=actor_of(request), sale=_for_officer(request, id), **ReasonInput.read(request))
        return _in_full(request, id)
