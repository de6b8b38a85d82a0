from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api import TableInput, example
from core.errors import Refused
from core.rules.document import Node
from members.api_auth import actor_of
from waterfall import own_what_if, selectors, stress_file
from waterfall.api import serializers as shapes
from waterfall.api.allocations import case_of
from waterfall.rules.allocation import Allocation
from waterfall.rules.documents import write_allocation, write_waterfall
from waterfall.what_if import Changes, Regrading, WhatIf

FAULTS_NAMED = 20


def _documents(allocation: Allocation) -> dict[str, Any]:
    return {"input": write_waterfall(allocation.waterfall), "output": write_allocation(allocation)}


class CaseWhatIf(APIView):
    @extend_schema(
        request=shapes.WhatIfInput,
        responses=shapes.WhatIfSerializer,
        examples=example({"losses": {"IRS/EUR": "90000000.00"}}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """A case's allocation with other losses, prices or grades. Nothing is saved."""
        case = case_of(request, id)
        given, copy = shapes.WhatIfInput.read(request, currency=case.currency), WhatIf(actor_of(request), case)
        prices = {
            key: Node(text, f"prices.{key}").amount(copy.price(key).now.currency, signed=True)
            for key, text in given["prices"].items()
        }
        changes = Changes(given["losses"], prices, [Regrading(**each) for each in given["grades"]])
        return Response(_documents(copy.run(changes)))


class BidWhatIf(APIView):
    @extend_schema(
        request=shapes.AssumptionsInput,
        responses=shapes.CostsSerializer,
        examples=example(
            {"winning_price": "-60000000.00", "price": "-135000000.00", "loss": "14000000.00", "others": "54000000.00"}
        ),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """What a bid, or none, would cost the caller's firm. It is not a bid, and nothing is saved."""
        actor = actor_of(request)
        auction = own_what_if.auction_for(actor, id)
        context = {"currency": auction.case.currency, "auction_currency": auction.currency}
        costs = own_what_if.costs(own_what_if.known(actor, auction), **shapes.AssumptionsInput.read(request, **context))
        return Response(shapes.CostsSerializer({"costs": costs}, context=context).data)


class Stress(APIView):
    @extend_schema(
        request=TableInput,
        responses=shapes.StressesSerializer,
        examples=example({"upload": "0b9f6f0e-6c1d-4f0b-9a57-3d1c2b7e8a41"}),
    )
    def post(self, request: Request) -> Response:
        """The two largest members default, from uploaded stress losses. Nothing is saved."""
        actor = actor_of(request)
        book, given = selectors.book(actor, None), TableInput.read(request)
        stress = stress_file.run(actor, book, bytes(given["upload"].data), given["options"])
        if stress.faults:
            raise Refused(" ".join(map(str, stress.faults[:FAULTS_NAMED])), field="upload")
        return Response({"defaults": [{"defaulter": key, **_documents(each)} for key, each in stress.defaults.items()]})
