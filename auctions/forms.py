from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django import forms

from auctions import hedge_file, terms
from auctions.models import Auction
from auctions.rules.auction import Format
from auctions.rules.documents import PARAMETERS
from auctions.services import amending
from auctions.services.drafting import MAX_UNITS, Draft
from cases.models import Portfolio
from core.errors import Refused
from core.forms import AmountField, LocalTimeField, ReasonForm, TextField
from core.tables import MAX_BYTES, Options
from members.models import Firm

_HELP = {
    "unit_margin": "After any hedges. Grades and penalties are measured against it.",
    "max_spread": "For one unit. A line whose ask is more than this above its bid is refused.",
    "distance": "For one unit: the fixed part of the maximum spread, so the spread that is always safe.",
    "risk_parameter": "For one unit. It sets how far below the worst winning bid the reference price lies.",
    "commences_at": "Leave it empty to open as soon as the terms are approved.",
    "expires_at": "A bid at this very instant still counts.",
    "accepts_at": "When bidders can expect the result.",
    "notes": "Every invitee reads this.",
}
DECIMALS = [("", "Work it out"), ("point", "Point: 1,500.25"), ("comma", "Comma: 1.500,25")]


def _term(name: str, currency: str, *, optional: bool = False) -> forms.Field:
    words: dict[str, Any] = {"label": terms.LABELS[name], "help_text": _HELP.get(name, ""), "required": not optional}
    if name == "notes":
        return TextField(**words | {"required": False})
    return LocalTimeField(**words) if name.endswith("_at") else AmountField(currency=currency, **words)


def _units(least: int = 1, **words: Any) -> forms.IntegerField:
    messages = {"invalid": "Give a whole number of units."}
    return forms.IntegerField(min_value=least, max_value=MAX_UNITS, error_messages=messages, **words)


def table_data(text: str, file: Any, *, field: str | None = None) -> bytes:
    """An uploaded table, or else a pasted one."""
    if file and file.size > MAX_BYTES:
        raise Refused(f"The file is larger than the limit of {MAX_BYTES // 2**20} MB.", field=field)
    if not file and not text.strip():
        raise Refused("Paste a table with its header row, or choose a file.", field=field)
    return file.read() if file else text.encode()


class TermsForm(forms.Form):
    """The fields of one format, filled in from `start`."""

    def __init__(self, *, portfolio: Portfolio, start: Draft, has_committee: bool, **kwargs: Any) -> None:
        self.start, self.currency, kind = start, portfolio.currency, start.format
        hedge = hedge_file.text(start.hedge, start.hedge_columns) if start.hedge else ""
        super().__init__(initial=vars(start) | {"hedge": hedge}, **kwargs)
        if kind is Format.HEDGING:
            self._add_hedge()
        if kind is not Format.SINGLE_UNIT:
            self.fields["units"] = _units(help_text="The trades are split into this many identical units.")
        for name in (*PARAMETERS[kind], "commences_at", "expires_at", "accepts_at", "settles_at", "notes"):
            self.fields[name] = _term(name, self.currency, optional=name == "commences_at")
        if kind is Format.TWO_WAY and portfolio.extra_columns:
            self.fields["shown_columns"] = forms.MultipleChoiceField(
                label="Further columns that bidders get",
                choices=[(name, name) for name in portfolio.extra_columns],
                widget=forms.CheckboxSelectMultiple,
                required=False,
                help_text="Tick what describes a product, such as a strike. A value or a delta gives the side away.",
            )
        if has_committee:
            self.fields["departure"] = TextField(
                label="Reason for going without the committee's advice",
                required=False,
                help_text="Needed if it was not consulted, or if these terms depart from what it advised.",
            )

    def _add_hedge(self) -> None:
        self.fields["hedge"] = TextField(
            label="Trades of the hedge, pasted",
            required=False,
            max_length=200_000,
            help_text="Paste a table with the header: product, side, quantity, currency. Give the clearing house's "
            "side and the full size. Bidders get any further columns too. The draft shows how it was read.",
        )
        self.fields["hedge_file"] = forms.FileField(label="Or a file with that table", required=False)
        self.fields["decimal"] = forms.ChoiceField(label="Decimal mark of the table", choices=DECIMALS, required=False)
        self.fields["margin_before"] = AmountField(currency=self.currency, label="Portfolio's margin before the hedge")
        self.fields["margin_after"] = AmountField(
            currency=self.currency,
            label="Portfolio's margin after the hedge",
            required=False,
            help_text="From the risk system. You can enter or correct it once the hedge is done.",
        )

    def draft(self) -> Draft:
        data = dict(self.cleaned_data)
        if "hedge" in data:
            table = table_data(data["hedge"], data.pop("hedge_file"), field="hedge")
            options = Options(decimal=data.pop("decimal") or None)
            data["hedge"], data["hedge_columns"] = hedge_file.read(table, currency=self.currency, options=options)
        return replace(self.start, **data)


class AmendmentForm(forms.Form):
    reason = TextField(help_text="Every invitee reads this.")
    prejudicial = forms.BooleanField(
        label="This is materially prejudicial to those who have already bid",
        required=False,
        help_text="They may then revoke those bids until the expiry, which must be 15 minutes away or more.",
    )

    def __init__(self, *, auction: Auction, **kwargs: Any) -> None:
        names = amending.amendable(auction)
        super().__init__(initial={name: getattr(auction, name) for name in names}, **kwargs)
        self.fields = {name: _term(name, auction.currency) for name in names} | self.fields
        if "commences_at" in names:
            self.fields["commences_at"].help_text = ""

    @property
    def changes(self) -> dict[str, Any]:
        """Only what was edited: a time goes through the form without its microseconds."""
        return {name: self.cleaned_data[name] for name in self.changed_data if name in self.initial}


class NewExpiryForm(forms.Form):
    until = LocalTimeField(
        label="New expiry", help_text="The acceptance moves by as much, and the settlement if it must."
    )
    reason = TextField(help_text="Every invitee reads this.")


class RejectionForm(forms.Form):
    reason = TextField(label="Which rule it breaks", help_text="The bidder reads this. A poor price is never a reason.")


class ReleaseForm(ReasonForm):
    serious_cause = forms.BooleanField(label="There is serious cause to release this member")


class InvitationForm(ReasonForm):
    undertaking = forms.BooleanField(label="We hold this member's written undertaking to keep the auction rules")


class MinimumForm(ReasonForm):
    minimum = _units(0, label="New minimum, in units")
    field_order = ("minimum",)


class UnitsForm(forms.Form):
    units = _units()


class TakeUpForm(UnitsForm):
    def __init__(self, *, auction: Auction, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        took_part = auction.participants.filter(invited=True, firm__clears_through=None)
        self.fields["member"] = forms.ModelChoiceField(Firm.objects.filter(pk__in=took_part.values("firm")))
        self.fields["price"] = AmountField(
            currency=auction.currency,
            signed=True,
            required=False,
            label="Price of a unit",
            help_text=f"At which the clearing house {auction.side}s the unit as it was shown; as a rule the worst "
            "winning price. Leave it empty if an independent sale has already booked the trade.",
        )
        self.order_fields(["member"])


class ResidualLossForm(ReasonForm):
    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["amount"] = AmountField(currency=currency, label="Loss on the unsold units")
        self.order_fields(["amount"])


class QualityForm(forms.Form):
    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for name in ("before", "after"):
            self.fields[f"margin_{name}"] = AmountField(currency=currency, label=f"Margin {name} the hedge")


class ClientForm(forms.Form):
    """A member with invited clients says whom a bid is for."""

    def __init__(self, *, clients: Sequence[Firm] = (), **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["client"] = forms.TypedChoiceField(
            label="On behalf of",
            choices=[("", "Your own firm"), *((firm.key, firm.name) for firm in clients)],
            coerce={firm.key: firm for firm in clients}.get,
            empty_value=None,
            required=False,
            widget=forms.Select if clients else forms.HiddenInput,
        )


class PriceForm(ClientForm):
    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["price"] = AmountField(
            currency=currency,
            signed=True,
            label="Your price for the whole portfolio",
            help_text="Positive: you pay the clearing house. Negative: it pays you. You confirm it on the next page.",
        )
