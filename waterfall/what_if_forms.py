from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from django import forms

from auctions.rules.auction import Format
from core.forms import AmountField
from core.rules.money import decimals
from members.models import Firm
from waterfall.rules.bid_cost import Known
from waterfall.what_if import GRADES, Changes, Regrading, WhatIf

REGRADINGS = 3
SLIDER_STEPS = 200
OTHERS_TIMES_OWN = 9


class CaseForm(forms.Form):
    """Every field may be left empty, which keeps the actual figure."""

    def __init__(self, *, copy: WhatIf, firms: Mapping[str, Firm], **kwargs: Any) -> None:
        super().__init__(use_required_attribute=False, **kwargs)
        given, self.copy = copy.actual.waterfall, copy
        self.segments = [each for each in given.segments if each.loss or each.defaulter_margin] or list(given.segments)
        for each in self.segments:
            self.fields[f"loss-{each.segment}"] = AmountField(
                currency=given.currency, signed=True, label=f"Loss in {each.segment}", initial=each.loss
            )
        for price in copy.prices.values():
            self.fields[f"price-{price.id}"] = AmountField(
                currency=price.now.currency, signed=True, label=price.label, initial=price.now.minor
            )
        choices = {
            "member": [(each.member, firms[each.member].name) for each in given.members],
            "segment": [(each.segment, each.segment) for each in self.segments],
            "grade": [(key, label) for key, (label, _) in GRADES.items()],
        }
        for row in range(REGRADINGS):
            for name, options in choices.items():
                blank = [("", "Nobody")] if name == "member" else []
                self.fields[f"{name}-{row}"] = forms.ChoiceField(label=name.title(), choices=blank + options)

    def full_clean(self) -> None:
        # Not required, yet not marked as optional one by one: the page says so once.
        for field in self.fields.values():
            field.required = False
        super().full_clean()
        for field in self.fields.values():
            field.required = True

    def losses(self) -> Iterator[dict[str, Any]]:
        """Each with a slider, in whole units, that reaches beyond the last layer."""
        actual = self.copy.actual
        scale = 10 ** decimals(actual.waterfall.currency)
        reach = max(sum(use.available for use in actual.layers.values()), actual.loss) * 11 // 10 // scale
        step = 10 ** (len(str(reach // SLIDER_STEPS)) - 1)
        for each in self.segments:
            yield {"field": self[f"loss-{each.segment}"], "max": reach + step, "step": step, "at": each.loss // scale}

    def prices(self) -> list[forms.BoundField]:
        return [self[f"price-{key}"] for key in self.copy.prices]

    def regradings(self) -> list[list[forms.BoundField]]:
        return [[self[f"{name}-{row}"] for name in ("member", "segment", "grade")] for row in range(REGRADINGS)]

    def changes(self) -> Changes:
        data = self.cleaned_data

        def typed(prefix: str) -> dict[str, int]:
            return {k.removeprefix(prefix): v for k, v in data.items() if k.startswith(prefix) and v is not None}

        rows = [[data[f"{name}-{row}"] for name in ("member", "segment", "grade")] for row in range(REGRADINGS)]
        return Changes(typed("loss-"), typed("price-"), [Regrading(*row) for row in rows if all(row)])


class PercentField(forms.IntegerField):
    unit = "%"

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(min_value=0, max_value=100, initial=0, **kwargs)

    def clean(self, value: Any) -> Fraction:
        return Fraction(super().clean(value), 100)


class BidForm(forms.Form):
    """What it starts with follows from the firm's own figures alone."""

    def __init__(self, *, known: Known, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        terms, fields = known.terms, self.fields
        currency, many = terms.clearing_currency, terms.format is not Format.SINGLE_UNIT
        fields["winning_price"] = AmountField(
            currency=terms.currency,
            signed=True,
            label="The others' winning price",
            help_text="For a unit. Negative if the clearing house pays.",
        )
        fields["price"] = AmountField(currency=terms.currency, signed=True, required=False, label="Your price")
        fields["loss"] = AmountField(
            currency=currency,
            label="Loss that reaches the members",
            help_text="After the defaulter's own resources and the clearing house's skin in the game.",
        )
        if many:
            fields["units"] = forms.IntegerField(
                label="Units that you bid for", min_value=1, initial=known.minimum or 1
            )
            fields["others_units"] = forms.IntegerField(
                label="Units that the others bid for", min_value=0, initial=terms.units
            )
        if terms.format is Format.TWO_WAY:
            fields["residual_loss"] = AmountField(
                currency=currency,
                required=False,
                label="Loss on units that stay unsold",
                help_text="It is all counted as your firm's, as if nobody else missed a unit.",
            )
        guess = "Your guess. It starts as if your firm held a tenth."
        fields["others"] = AmountField(
            currency=currency,
            label="The others' contributions in this segment",
            initial=known.required * OTHERS_TIMES_OWN,
            help_text=guess,
        )
        fields["others_non_bidding"] = PercentField(label="Of those, held by non-bidders")
        fields["others_juniorised"] = PercentField(label="Of those, juniorised")
        fields["others_elsewhere"] = AmountField(
            currency=currency,
            label="The others' contributions elsewhere",
            initial=known.required_elsewhere * OTHERS_TIMES_OWN,
            help_text=guess,
        )
