from typing import Any

from django import forms

from collateral.models import MODELS, Pool, Porting
from collateral.rules.pool import OUTSIDE_LSOC
from collateral.services import pools, transfers
from core.forms import CURRENCIES, AmountField, LocalTimeField, RateField, TextField
from core.models import Book


class ModelForm(forms.Form):
    """Opens a pool, or, given one, changes its model."""

    def __init__(self, *, book: Book, pool: Pool | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if pool is None:
            free = pools.candidates(book).exclude(pk__in=Pool.objects.filter(book=book).values("firm"))
            self.fields["firm"] = forms.ModelChoiceField(free, label="Member")
        self.fields["model"] = forms.ChoiceField(
            choices=[choice for choice in MODELS.items() if pool is None or choice[0] != OUTSIDE_LSOC],
            help_text="Without excess, each client's value is set to its margin every night. With excess, the member "
            "reports each client's value daily."
            + ("" if pool else " Outside LSOC, clients are listed only so that they can be ported."),
        )
        self.fields["tolerance"] = AmountField(
            currency=book.currency,
            initial=0,
            help_text="An intraday shortfall up to this is not called.",
        )
        self.fields["notice"] = TextField(help_text="The date and reference of the member's notice of its choice.")


class RateForm(forms.Form):
    def __init__(self, *, book: Book, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        others = [choice for choice in CURRENCIES if choice[0] != book.currency]
        self.fields["currency"] = forms.ChoiceField(choices=others)
        self.fields["rate"] = RateField(help_text=f"{book.currency} for 1.")


class AmountForm(forms.Form):
    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["amount"] = AmountField(currency=currency)


class DeliveryForm(AmountForm):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["reference"] = forms.CharField(
            max_length=100, help_text="The bank's or depository's. It keeps a delivery from being booked twice."
        )


class DayForm(forms.Form):
    day = forms.DateField(widget=forms.DateInput(format="%Y-%m-%d", attrs={"type": "date"}))

    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["cash"] = AmountField(
            currency=currency,
            required=False,
            label="Cash available",
            help_text="Only cash is paid back by itself. Leave this empty if there is enough for all the excess.",
        )


class AnnouncementForm(forms.Form):
    insolvency = forms.TypedChoiceField(
        label="Is the member insolvent?",
        choices=[
            ("yes", "Yes: its trustee must approve each porting"),
            ("no", "No: the receiver's acceptance is enough"),
        ],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    trustee = forms.CharField(max_length=200, required=False, help_text="In an insolvency, if one is appointed.")
    ends_at = LocalTimeField(label="End of the period", help_text="Clients not ported by then are closed out.")


class ExtensionForm(forms.Form):
    ends_at = LocalTimeField(label="New end of the period")
    reason = TextField(help_text="It goes into the audit log.")


class TrusteeForm(forms.Form):
    trustee = forms.CharField(max_length=200)


class RequestForm(forms.Form):
    request = forms.CharField(max_length=300, help_text="Who asked for the porting, and how.")


class OfferForm(RequestForm):
    def __init__(self, *, porting: Porting, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["receiver"] = forms.ModelChoiceField(transfers.receivers(porting), label="Receiving member")
        self.order_fields(["receiver"])


class ApprovalForm(forms.Form):
    reference = forms.CharField(max_length=300, help_text="The trustee's letter or order.")


class DirectionForm(ApprovalForm):
    def __init__(self, *, porting: Porting, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["receiver"] = forms.ModelChoiceField(transfers.receivers(porting), label="Receiving member")
        self.fields["collateral"] = AmountField(
            currency=porting.case.currency,
            label="Collateral that may move",
            help_text="The rest stays the client's, and is returned for it to the trustee.",
        )
        self.order_fields(["receiver", "collateral"])


class RecordedAnswerForm(forms.Form):
    accept = forms.TypedChoiceField(
        label="Its answer",
        choices=[("yes", "It accepts"), ("no", "It declines")],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    note = forms.CharField(max_length=300, help_text="Who at the member answered, and how.")
