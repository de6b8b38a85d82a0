from typing import Any

from django import forms

from cases.models import Case
from core.forms import CURRENCIES, AmountField, RateField, TextField
from core.rules.money import DECIMALS


class CorrectionForm(forms.Form):
    def __init__(self, *, case: Case, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        segments = sorted(set(case.loss_lines.values_list("segment", flat=True)))
        chosen = self.data.get("currency", "")
        self.fields["segment"] = forms.ChoiceField(choices=[(segment, segment) for segment in segments])
        self.fields["currency"] = forms.ChoiceField(choices=CURRENCIES, initial=case.currency)
        self.fields["amount"] = AmountField(
            currency=chosen if chosen in DECIMALS else case.currency,
            signed=True,
            help_text="It adds to the loss, in the currency above. A negative amount lowers it. Give 0 if only a bar "
            "was overruled.",
        )
        self.fields["rate"] = RateField(
            required=False, help_text=f"{case.currency} for 1. Only for a currency that the case has no rate for yet."
        )
        self.fields["reason"] = TextField(help_text="For the approver and the audit log. Members do not see it.")


class RecoveryForm(forms.Form):
    def __init__(self, *, currency: str, claims_paid: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["amount"] = AmountField(currency=currency, help_text="What has actually been received.")
        if claims_paid:
            self.fields["from_claims"] = forms.BooleanField(required=False, label="It came from paid residual claims")
        self.fields["reason"] = TextField(
            label="Where it came from", help_text="For the approver and the audit log. Members do not see it."
        )


class PaymentForm(forms.Form):
    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["amount"] = AmountField(currency=currency, help_text="All that is outstanding, or part of it.")
        self.fields["reference"] = forms.CharField(max_length=200, help_text="The bank's. The member sees it.")
