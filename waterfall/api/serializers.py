"""The bodies and answers of this app's routes."""

from fractions import Fraction
from typing import Any

from rest_framework import serializers

from core.api import AmountField, CountField, Input, RateField, ReasonInput, TimeField
from core.rules.money import DECIMALS
from waterfall.listings.payments import shown_reference
from waterfall.models import Allocation, Payment, Waiver
from waterfall.what_if import GRADES

_CALC = "As in `closeout calc waterfall`."


class VersionSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    number = serializers.IntegerField()
    kind = serializers.ChoiceField(Allocation.Kind.choices)
    reason = serializers.CharField()
    final_at = TimeField()


class AllocationSerializer(serializers.Serializer):
    number = serializers.IntegerField(allow_null=True, help_text="Null for a draft.")
    input = serializers.DictField(help_text=_CALC)
    output = serializers.DictField(help_text=_CALC)
    basis = serializers.DictField(help_text="The lines of the loss, the rates, and what was overruled.")


class StatementSerializer(serializers.Serializer):
    allocation = serializers.UUIDField(source="allocation_id")
    case = serializers.CharField(source="allocation.case.reference")
    drill = serializers.BooleanField(source="allocation.case.book.is_drill")
    version = serializers.IntegerField(source="allocation.number")
    final_at = TimeField(source="allocation.final_at")
    member = serializers.CharField(source="firm.key")
    pay_by = serializers.DateField()
    replenish_by = serializers.DateField()
    content = serializers.DictField(help_text="The figures, and the lines from which they can be recomputed.")


class DueSerializer(serializers.Serializer):
    member = serializers.CharField(source="firm.key")
    kind = serializers.ChoiceField(Payment.Kind.choices)
    paid = AmountField()
    outstanding = AmountField(help_text="Negative if the clearing house owes it.")
    due_on = serializers.DateField()
    overdue = serializers.BooleanField()


class PaymentSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    member = serializers.CharField(source="firm.key")
    kind = serializers.ChoiceField(Payment.Kind.choices)
    amount = AmountField()
    reference = serializers.SerializerMethodField()
    reverses = serializers.UUIDField(source="reverses_id", allow_null=True)
    at = TimeField()

    def get_reference(self, payment: Payment) -> str:
        return shown_reference(payment)


class PositionSerializer(serializers.Serializer):
    member = serializers.CharField()
    required = AmountField()  # type: ignore[assignment]
    held = AmountField()
    to_replenish = AmountField()
    assessed = AmountField(help_text="In the capped period that is running.")
    assessable = AmountField()


class WaiverSerializer(ReasonInput):
    segment = serializers.CharField(max_length=250)
    kind = serializers.ChoiceField(Waiver.Kind.choices)


class CorrectionInput(ReasonInput):
    segment = serializers.CharField(max_length=250)
    currency = serializers.ChoiceField(list(DECIMALS), required=False, help_text="By default the clearing currency.")
    amount = AmountField(help_text="It adds to the loss. A negative amount lowers it.")
    rate = RateField(required=False, help_text="Only for a currency that the case has no rate for yet.")


class RecoveryInput(ReasonInput):
    amount = AmountField()
    from_claims = serializers.BooleanField(default=False, help_text="It came from paid residual claims.")


class MemberInput(Input):
    member = serializers.CharField(max_length=200)


class PaymentInput(MemberInput):
    kind = serializers.ChoiceField(Payment.Kind.choices)
    amount = AmountField(help_text="Positive if the member paid; negative if it was paid.")
    reference = serializers.CharField(max_length=200, help_text="The same one again is refused, so a retry is safe.")


class RegradingInput(MemberInput):
    segment = serializers.CharField(max_length=250)
    grade = serializers.ChoiceField(list(GRADES))


class WhatIfInput(Input):
    losses = serializers.DictField(child=AmountField(), default=dict, help_text="By segment.")
    prices = serializers.DictField(
        child=serializers.CharField(max_length=40),
        default=dict,
        help_text="By the id of an accepted auction, or of a portfolio still held, in its own currency.",
    )
    grades = serializers.ListField(child=RegradingInput(), default=list, max_length=1000)


class WhatIfSerializer(serializers.Serializer):
    input = serializers.DictField(help_text=_CALC)
    output = serializers.DictField(help_text=_CALC)


class StressSerializer(WhatIfSerializer):
    defaulter = serializers.CharField()


class PriceField(AmountField):
    """In the auction's currency, beside amounts in the clearing currency."""

    @property
    def context(self) -> dict[str, Any]:
        return {"currency": self.root.context["auction_currency"]}


class PercentField(CountField):
    def run_validation(self, data: Any = serializers.empty) -> Any:
        return Fraction(super().run_validation(data), 100)


class AssumptionsInput(Input):
    winning_price = PriceField(help_text="The other members' best, for a unit.")
    price = PriceField(required=False, help_text="The firm's own.")
    loss = AmountField(help_text="What reaches the members, after the defaulter and the skin in the game.")
    others = AmountField(help_text="The other members' contributions in the segment.")
    others_elsewhere = AmountField(required=False)
    others_non_bidding = PercentField(default=0, min_value=0, max_value=100, help_text="Per cent of `others`.")
    others_juniorised = PercentField(default=0, min_value=0, max_value=100, help_text="Per cent of `others`.")
    units = CountField(required=False, min_value=1, help_text="By default the firm's minimum.")
    others_units = CountField(required=False, min_value=0, help_text="By default all.")
    residual_loss = AmountField(required=False, help_text="In a two-way auction, on units that stay unsold.")


class CostSerializer(serializers.Serializer):
    name = serializers.CharField(source="label")
    price = PriceField(allow_null=True)
    won = serializers.IntegerField(source="outcome.won")
    contribution_used = AmountField(source="charge.contribution_used")
    assessment = AmountField(source="charge.assessment")
    penalty_due = AmountField(source="charge.penalty_due")
    fine = AmountField(source="charge.fine")
    residual_claim = AmountField(source="charge.residual_claim")
    total = AmountField(source="charge.total")


class CostsSerializer(serializers.Serializer):
    costs = CostSerializer(many=True)


class StressesSerializer(serializers.Serializer):
    defaults = StressSerializer(many=True, help_text="The largest member first.")
