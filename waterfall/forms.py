from typing import Any

from django import forms

from cases.models import Case
from core.forms import CURRENCIES, AmountField, RateField, TextField


class CorrectionForm(forms.Form):
    def __init__(self, *, case: Case, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        segments = sorted(set(case.loss_lines.values_list("segment", flat=True)))
        self.fields["segment"] = forms.ChoiceField(choices=[(segment, segment) for segment in segments])
        self.fields["currency"] = forms.ChoiceField(choices=CURRENCIES, initial=case.currency)
        # Not an AmountField, which would show the clearing currency beside it whichever is chosen above.
        self.fields["amount"] = forms.CharField(
            widget=forms.TextInput(attrs={"class": "amount", "autocomplete": "off"}),
            help_text="It adds to the loss, in the currency above. A negative amount lowers it. Give 0 if only a bar "
            "was overruled.",
        )
        self.fields["rate"] = RateField(
            required=False, help_text=f"{case.currency} for 1. Only for a currency that the case has no rate for yet."
        )
        self.fields["reason"] = TextField(help_text="For the approver and the audit log. Members do not see it.")

    def clean_amount(self) -> int | None:
        currency = self.cleaned_data.get("currency")
        return AmountField(currency=currency, signed=True).clean(self.cleaned_data["amount"]) if currency else None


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
