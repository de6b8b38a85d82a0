"""Setting an auction up, and deciding about its participants."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from auctions import hedge_file, selectors
from auctions.api.reading import answer, current
from auctions.api.shapes import AuctionSerializer
from auctions.rules.auction import Format
from auctions.services import drafting, duties, participation
from cases import selectors as case_selectors
from core.api import AmountField, CountField, Input, ReasonInput, TableInput, TimeField, example
from core.errors import Refused
from members.access import require_officer
from members.api_auth import actor_of

_TIMES = {
    "expires_at": "2027-03-02T15:00:00+01:00",
    "accepts_at": "2027-03-02T15:30:00+01:00",
    "settles_at": "2027-03-03T15:00:00+01:00",
}


class TermsInput(Input):
    """Amounts are per unit, in the portfolio's currency."""

    commences_at = TimeField(required=False)
    expires_at = TimeField(required=False)
    accepts_at = TimeField(required=False)
    settles_at = TimeField(required=False)
    unit_margin = AmountField(required=False, help_text="For `single_unit` and `bonds`.")
    max_spread = AmountField(required=False, help_text="For `two_way`.")
    distance = AmountField(required=False, help_text="For `hedging`.")
    risk_parameter = AmountField(required=False, help_text="For `bonds`.")
    notes = serializers.CharField(required=False, allow_blank=True, max_length=2000)


class DraftChangesSerializer(TermsInput):
    units = CountField(required=False, min_value=1)
    shown_columns = serializers.ListField(child=serializers.CharField(), required=False, max_length=200)
    hedge = TableInput(required=False, help_text="For `hedging`: a table of product, side, quantity and currency.")
    margin_before = AmountField(required=False)
    margin_after = AmountField(required=False)
    recommendation = serializers.CharField(required=False, max_length=40, help_text="The committee's, by its id.")
    departure = serializers.CharField(required=False, max_length=2000, help_text="Why its advice was not taken.")


class DraftSerializer(DraftChangesSerializer):
    format = serializers.ChoiceField([each.value for each in Format])
    last_look = serializers.BooleanField(required=False)
    expires_at = TimeField()
    accepts_at = TimeField()
    settles_at = TimeField()


class ReleaseSerializer(ReasonInput):
    serious_cause = serializers.BooleanField(required=False)


class MinimumSerializer(ReasonInput):
    minimum = CountField(min_value=0)


def _read(body: type[Input], request: Request, currency: str) -> dict[str, Any]:
    require_officer(actor_of(request))
    given = dict(body.read(request, currency=currency))
    if table := given.get("hedge"):
        data = bytes(table["upload"].data)
        given["hedge"], given["hedge_columns"] = hedge_file.read(data, currency=currency, options=table["options"])
    return given


class Create(APIView):
    @extend_schema(
        request=DraftSerializer,
        responses={201: AuctionSerializer},
        examples=example({"format": "two_way", "units": 20, "max_spread": "50000.00", **_TIMES}),
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Draft an auction of what is still held of a portfolio, or of a hedge for it."""
        portfolio = case_selectors.portfolio(actor_of(request), id)
        given = _read(DraftSerializer, request, portfolio.currency)
        last_look, given["format"] = given.pop("last_look", False), Format(given["format"])
        if not given["format"].is_two_sided and "unit_margin" not in given:
            raise Refused("This format needs it.", field="unit_margin")
        draft = drafting.Draft(**given)
        auction = drafting.create(actor=actor_of(request), portfolio=portfolio, draft=draft, last_look=last_look)
        return answer(request, auction, 201)


class Edit(APIView):
    @extend_schema(request=DraftChangesSerializer, responses=AuctionSerializer, examples=example({"units": 25}))
    def post(self, request: Request, id: UUID) -> Response:
        """Change a draft. What is left out stays."""
        auction = current(request, id)
        changes = _read(DraftChangesSerializer, request, auction.currency)
        drafting.edit(actor=actor_of(request), auction=auction, draft=replace(drafting.draft_of(auction), **changes))
        return answer(request, auction)


def _decision(service: Any, body: type[Input] | None, summary: str, **sample: object) -> Any:
    """The view of one decision about a participant."""

    def post(self: APIView, request: Request, id: UUID, firm_id: UUID) -> Response:
        actor, auction = actor_of(request), current(request, id)
        place = selectors.participant(actor, auction, firm_id)
        service(actor=actor, participant=place, **(body.read(request) if body else {}))
        return answer(request, auction)

    post.__doc__ = summary
    examples = example({"reason": "Agreed on the call at 14:10.", **sample}) if body else None
    described = extend_schema(request=body, responses=AuctionSerializer, examples=examples)(post)
    view: Any = type(service.__name__.title(), (APIView,), {"post": described, "__module__": __name__})
    return view.as_view()


DECISIONS = {
    "release": _decision(duties.release, ReleaseSerializer, "Release a member from its duty to bid."),
    "adjust": _decision(duties.adjust, MinimumSerializer, "Adjust a minimum in a draft.", minimum=5),
    "appoint": _decision(duties.appoint, ReasonInput, "Appoint a member to a hedging auction."),
    "restore": _decision(duties.restore, None, "Go back to what the rules propose for a firm."),
    "invite": _decision(participation.invite, ReasonInput, "Invite a client, or a member whose undertaking you hold."),
    "waive": _decision(participation.waive, MinimumSerializer, "Lower a published minimum.", minimum=0),
    "suspend": _decision(participation.suspend, ReasonInput, "Suspend a firm, and with a member its clients."),
    "reinstate": _decision(participation.reinstate, ReasonInput, "End a suspension."),
}
