from typing import Any

from django import forms

from core.forms import AmountField, LocalTimeField, ReasonForm, TextField


class TermsForm(forms.Form):
    commences_at = LocalTimeField(
        label="Commencement", required=False, help_text="Leave it empty to open as soon as the terms are approved."
    )
    expires_at = LocalTimeField(label="Expiry", help_text="A bid at this very instant still counts.")
    accepts_at = LocalTimeField(label="Acceptance", help_text="When bidders can expect the result.")
    settles_at = LocalTimeField(label="Settlement")
    notes = TextField(label="Further terms", required=False, help_text="Every invitee reads this.")

    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["unit_margin"] = AmountField(
            currency=currency, label="Margin of the unit", help_text="After any hedges. Bids are graded against it."
        )
        self.order_fields(["unit_margin"])


class ReleaseForm(ReasonForm):
    serious_cause = forms.BooleanField(label="There is serious cause to release this member")


class InvitationForm(ReasonForm):
    undertaking = forms.BooleanField(label="We hold this member's written undertaking to keep the auction rules")


class PriceForm(forms.Form):
    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["price"] = AmountField(
            currency=currency,
            signed=True,
            label="Your price for the whole portfolio",
            help_text="Positive: you pay the clearing house. Negative: it pays you. You confirm it on the next page.",
        )
