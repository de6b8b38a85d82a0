import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from decimal import Decimal
from typing import Any

from django import forms

from cases.models import Portfolio
from core import clock
from core.errors import Refused
from core.forms import AmountField, LocalTimeField, TextField
from core.rules.money import MAX_DIGITS, plain
from core.rules.typed import read_number
from sales import eligibility, holdings, lotting
from sales.holdings import Holding
from sales.models import Lot
from sales.outcome import Outcome
from sales.rules import lines
from sales.rules.lots import PRICE_DECIMALS, Basis, Line
from sales.rules.positions import as_decimal, described
from sales.services.hedging import SIDES

SIGN = "Positive: the other firm pays the clearing house. Negative: the clearing house pays."


class NumberField(forms.CharField):
    """Cleans to an exact Decimal of either sign."""

    widget = forms.TextInput(attrs={"class": "amount", "autocomplete": "off"})

    def __init__(self, *, unit: str = "", **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.unit = unit

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value) or ""
        if self.unit.startswith("%"):
            text = text.removesuffix("%").rstrip() or text
            if re.fullmatch(r"-?\d{1,3}[.,]\d{3}", text):
                text += "0"  # 101.250 could be a hundred thousand elsewhere, but not in per cent
        try:
            number = read_number(text) if text else None
        except Refused as refusal:
            raise forms.ValidationError(refusal.message) from None
        if number and (abs(number) >= 10**MAX_DIGITS or number != round(number, PRICE_DECIMALS)):
            raise forms.ValidationError(f"Give at most {MAX_DIGITS} digits and {PRICE_DECIMALS} decimals.")
        return number


class TotalField(AmountField):
    """An amount that cleans to a Decimal of whole units, as other prices do."""

    def to_python(self, value: Any) -> Any:
        minor = super().to_python(value)
        return None if minor is None else Decimal(plain(minor, self.currency))


def _price_field(basis: str, currency: str, **kwargs: Any) -> forms.Field:
    if basis == Basis.TOTAL:
        return TotalField(currency=currency, signed=True, **kwargs)
    return NumberField(unit=lines.unit(basis, currency), **kwargs)


def _pick_field(name: str, basis: Basis, currency: str) -> forms.Field:
    is_total, share = basis == Basis.TOTAL, lines.unit(Basis.SHARE, currency)
    interest = "With accrued interest." if basis == Basis.PERCENT else ""
    match name:
        case "settlement":
            label = f"Last settlement {'value' if is_total else 'price'} before the default"
            return _price_field(
                basis, currency, label=label, help_text="Negative if a liability." if is_total else interest
            )
        case "price":
            return _price_field(basis, currency, label="Price agreed", help_text=SIGN if is_total else interest)
        case "quantity":
            return NumberField(label="Quantity", required=False, help_text="Empty for all of it.")
        case "last_night":
            return NumberField(label="Last night's settlement price", unit=share)
        case "margin_parameter":
            return NumberField(label="Margin parameter", unit=share, help_text="As money, not per cent.")
        case "repo_cash":
            return TotalField(currency=currency, label="Cash of the repo")
        case "repo_ends":
            return forms.DateField(label="The repo ends", widget=forms.DateInput(attrs={"type": "date"}))
    return NumberField(label="The old repo's rate" if name == "repo_rate" else "New repo rate agreed", unit="% a year")


class TimesForm(forms.Form):
    expires_at = LocalTimeField(label="Deadline for quotes", help_text="A quote at this very instant still counts.")
    accepts_at = LocalTimeField(label="Quotes bind until", help_text="Leave time for a second person to approve.")


class SaleForm(forms.Form):
    """The figures of each chosen position; then whom to ask, or with whom it was traded."""

    def __init__(self, *, portfolio: Portfolio, chosen: Sequence[Holding | None], outside: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        basis, self.chosen = lotting.basis_of(portfolio), chosen
        self.needed = [lotting.needs(holding, basis, outside=outside) for holding in chosen]
        for index, (holding, names) in enumerate(zip(chosen, self.needed, strict=True)):
            for name in names:
                self.fields[f"lots[{index}].{name}"] = _pick_field(
                    name, basis if holding else Basis.TOTAL, portfolio.currency
                )
        now = clock.now().replace(microsecond=0)
        if outside:
            self.fields["counterparty"] = forms.CharField(max_length=200, help_text="The firm, or the exchange.")
            self.fields["traded_at"] = LocalTimeField(label="Agreed at", initial=now)
        else:
            if basis != Basis.SHARE:
                self._offer_members(portfolio)
            self.fields |= TimesForm().fields
            start = now.replace(second=0)
            self.initial = {"expires_at": start + timedelta(minutes=30), "accepts_at": start + timedelta(minutes=60)}
        readers = "Such as the ticket's number." if outside else "Each firm that is asked reads this."
        self.fields["notes"] = TextField(required=False, help_text=readers)

    def _offer_members(self, portfolio: Portfolio) -> None:
        offered = [each for each in self.chosen if each] or list(holdings.of(portfolio).values())
        suggested = eligibility.suggestions(portfolio, offered)
        labels = {each.firm.key: f"{each.firm.name}: {each.why}" for each in suggested}
        labels |= {firm.key: firm.name for firm in eligibility.invitable(portfolio) if firm.key not in labels}
        self.fields["members"] = forms.MultipleChoiceField(
            label="Members to ask",
            choices=list(labels.items()),
            initial=[each.firm.key for each in suggested[: eligibility.MOST_SUGGESTED]],
            widget=forms.CheckboxSelectMultiple,
            help_text="One makes it private; three to five is usual. None learns who else is asked, or how many.",
            error_messages={"required": "Choose at least one member to ask."},
        )

    def positions(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        for index, (holding, names) in enumerate(zip(self.chosen, self.needed, strict=True)):
            title = f"{holding.title}, {described(holding.position)}" if holding else "The whole portfolio"
            if "repo_cash" in names and holding:
                bond, repo = ("sell", "reverse repo") if holding.position > 0 else ("buy", "repo")
                title += f". Two linked steps: {bond} the bond, and enter a {repo}"
            yield title, [self[f"lots[{index}].{name}"] for name in names]

    def others(self) -> list[forms.BoundField]:
        return [field for field in self if not field.name.startswith("lots[")]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        picks = [
            lotting.Pick(
                holding.name if holding else "", **{name: data.pop(f"lots[{index}].{name}", None) for name in names}
            )
            for index, (holding, names) in enumerate(zip(self.chosen, self.needed, strict=True))
        ]
        return data | {"picks": picks}


class QuoteForm(forms.Form):
    def __init__(self, *, lots: Iterable[Lot], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.lots = list(lots)
        for lot in self.lots:
            hints = {
                Basis.TOTAL: "Positive: you pay the clearing house. Negative: it pays you.",
                Basis.PERCENT: "With accrued interest.",
                Basis.RATE: f"Actual/360, for {lot.days} days.",
            }
            self.fields[f"price-{lot.number}"] = _price_field(
                lot.basis,
                lot.currency,
                label=f"Your {'rate' if lot.basis == Basis.RATE else 'price'} for lot {lot.number}",
                required=len(self.lots) == 1,
                help_text=f"At most {lot.ceiling}." if lot.ceiling else hints.get(lot.rule.basis, ""),
            )
            if lot.rule.is_divisible:
                whole = f"Empty for all {as_decimal(abs(lot.rule.size)):,f}."
                self.fields[f"quantity-{lot.number}"] = NumberField(
                    label=f"Quantity for lot {lot.number}", required=False, help_text=whole
                )

    @staticmethod
    def as_typed(quoted: Iterable[tuple[Lot, Line]]) -> dict[str, str]:
        """What gives these lines again. Three decimals would have two readings, so they get a fourth."""
        typed = {}
        for lot, line in quoted:
            typed[f"price-{lot.number}"] = line.price
            if lot.rule.is_divisible:
                typed[f"quantity-{lot.number}"] = line.quantity
        return {name: re.sub(r"\.\d{3}$", r"\g<0>0", f"{as_decimal(number):f}") for name, number in typed.items()}

    def rows(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        for lot in self.lots:
            names = (f"price-{lot.number}", f"quantity-{lot.number}")
            title = f"Lot {lot.number}: {lot.name}. The clearing house {lines.direction(lot.rule).lower()}"
            yield title, [self[name] for name in names if name in self.fields]

    def clean(self) -> dict[str, Any]:
        given = []
        for lot in self.lots:
            price, quantity = (self.cleaned_data.get(f"{name}-{lot.number}") for name in ("price", "quantity"))
            if price is not None:
                given.append({"lot": lot.number, "price": price, "quantity": quantity})
            elif quantity is not None and f"price-{lot.number}" not in self.errors:
                self.add_error(f"price-{lot.number}", "A quantity needs a price.")
        return self.cleaned_data | {"lines": given}

    def field_of(self, path: str | None) -> str | None:
        """The field for a refusal's path, such as `lines[0].price`."""
        found = re.fullmatch(r"lines\[(\d+)\]\.(\w+)", path or "")
        return f"{found[2]}-{self.cleaned_data['lines'][int(found[1])]['lot']}" if found else None


class AcceptanceForm(forms.Form):
    def __init__(self, *, best: Outcome, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        sale = best.sale
        quoted = sorted({fill.line.lot for fill in best.traded})
        short = [number for number in best.unfilled() if sale.by_number[number].ceiling and not sale.counterparty]

        def boxes(numbers: list[int], **more: Any) -> forms.Field:
            choices = [(number, f"{number}. {sale.by_number[number].name}") for number in numbers]
            widget = forms.CheckboxSelectMultiple
            return forms.TypedMultipleChoiceField(choices=choices, coerce=int, widget=widget, required=False, **more)

        if len(sale.by_number) > 1 and quoted:
            self.fields["lots"] = boxes(quoted, label="Accept the best quotes for", initial=quoted)
        if short:
            self.fields["cash_settle"] = boxes(
                short,
                label="Settle in cash, at the maximum repurchase price, what is left of",
                help_text="Only if every attempt to buy has failed. Otherwise leave it, and ask again in a new sale.",
            )
        if not sale.by_number[1].is_whole_portfolio:
            self.fields["rest_margin"] = AmountField(
                currency=sale.currency,
                required=False,
                label="Margin of what stays",
                help_text="From the risk system. Needed unless nothing of the portfolio stays.",
            )


class ListField(TextField):
    """Entries on lines of their own or between commas, as pasted from a spreadsheet."""

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return re.split(r"[\r\n\t,;]+", super().clean(value))


class SheetForm(forms.Form):
    all_bonds = forms.BooleanField(label="Ask us about any bond", required=False)
    clusters = ListField(
        required=False, help_text="As the clearing house names them, such as BONDS/CORE. One on each line."
    )
    isins = ListField(
        label="ISINs",
        required=False,
        max_length=100_000,
        help_text="Paste a column of ISINs. A beginning, such as DE, stands for all that begin so.",
    )
    repos = forms.BooleanField(label="Ask us about repos in these bonds too", required=False)
    contact = forms.CharField(
        label="Bond desk", max_length=200, required=False, help_text="Whom to call, and the number."
    )


class HedgeForm(forms.Form):
    reference = forms.CharField(max_length=200, help_text="The trade's own, so that it is not recorded twice.")
    counterparty = forms.CharField(max_length=200, help_text="The firm, or the exchange.")
    product = forms.CharField(max_length=200)
    side = forms.ChoiceField(label="The clearing house's side", choices=[(side, side) for side in SIDES])
    quantity = NumberField(help_text="A notional, or a number of contracts.")

    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["paid"] = AmountField(
            currency=currency,
            signed=True,
            label="Paid for it",
            help_text="Negative if received; 0 if nothing was paid.",
        )
        self.fields["margin_before"] = AmountField(
            currency=currency, help_text="Of the portfolio, from the risk system."
        )
        self.fields["margin_after"] = AmountField(
            currency=currency, help_text="The fall in margin is the hedge's quality."
        )
        self.fields["joins"] = forms.BooleanField(
            label="Sell it together with the portfolio",
            required=False,
            help_text="Otherwise you close it yourself, and add its result on its page.",
        )


class HedgeResultForm(forms.Form):
    description = forms.CharField(max_length=200, help_text="Such as a day's variation margin, or closing the hedge.")

    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["loss"] = AmountField(currency=currency, signed=True, help_text="Negative for a gain.")
