from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django import forms

from cases.models import CLIENTS, HOUSE, Case, LossLine
from cases.portfolio_file import PortfolioFile
from cases.services.declaring import Valuation
from cases.services.losses import ENTERED_BY_STAFF, segments
from core.forms import CURRENCIES, AmountField, RateField, TextField
from core.models import Book
from core.rules.money import DECIMALS
from members import audience


class DeclarationForm(forms.Form):
    def __init__(self, *, book: Book, file: PortfolioFile, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.book, self.file = book, file
        self.fields["defaulter"] = forms.ModelChoiceField(
            audience.survivors(book), label="Member in default", empty_label="Choose a member"
        )
        self.fields["collateral"] = AmountField(
            currency=book.currency, help_text="Its margin collateral after haircuts, without its contribution."
        )
        self.fields["reason"] = TextField(help_text="The trigger, and the board's decision.")
        for index, segment in enumerate(file.segments):
            likely = file.likely_currency(segment, book.currency)
            chosen = self.data.get(f"currency-{index}", "")
            currency = chosen if chosen in DECIMALS else likely
            self.fields[f"currency-{index}"] = forms.ChoiceField(
                label="Currency",
                choices=CURRENCIES,
                initial=likely,
                widget=forms.Select(attrs={"data-unit-of": f"id_value-{index} id_margin-{index}"}),
            )
            self.fields[f"value-{index}"] = AmountField(
                currency=currency, signed=True, label="Value at last settlement", help_text="Negative if a liability."
            )
            self.fields[f"margin-{index}"] = AmountField(
                currency=currency, label="Margin", help_text="Its initial margin, from your risk system."
            )
            self.fields[f"rate-{index}"] = RateField(
                required=False,
                label=f"Rate to {book.currency}",
                help_text=f"What 1 of it is worth in {book.currency}. Empty for {book.currency}.",
            )

    def segments(self) -> Iterator[tuple[str, int, list[forms.BoundField]]]:
        for index, (segment, rows) in enumerate(self.file.segments.items()):
            yield segment, len(rows), [self[f"{name}-{index}"] for name in ("currency", "value", "margin", "rate")]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        valuations: dict[str, Valuation] = {}
        rates: dict[str, Decimal] = {}
        for index, segment in enumerate(self.file.segments):
            names = [f"{name}-{index}" for name in ("currency", "value", "margin", "rate")]
            if any(name not in data for name in names):
                continue
            currency, value, margin, rate = (data[name] for name in names)
            valuations[segment] = Valuation(currency, value, margin)
            if currency == self.book.currency:
                if rate not in (None, 1):
                    self.add_error(names[3], f"{currency} is the clearing currency, so it has no rate.")
            elif rate is None and currency not in rates:
                self.add_error(names[3], f"Give the number of {self.book.currency} for one {currency}.")
            elif rate is not None and rates.setdefault(currency, rate) != rate:
                self.add_error(names[3], f"A case has one rate for {currency}, and above it is {rates[currency]}.")
        return data | {"valuations": valuations, "rates": rates}


class LossForm(forms.Form):
    segment = forms.ChoiceField()
    kind = forms.ChoiceField(
        choices=[(kind.value, kind.label) for kind in ENTERED_BY_STAFF], initial=LossLine.Kind.COST
    )
    description = forms.CharField(max_length=300)

    def __init__(self, *, case: Case, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["segment"] = forms.ChoiceField(choices=[(segment, segment) for segment in segments(case)])
        if case.portfolios.filter(account=CLIENTS).exists():
            accounts = [(HOUSE, "The member's own"), (CLIENTS, "The closed-out clients', shared by margin")]
            self.fields["account"] = forms.ChoiceField(choices=accounts, required=False)
        self.fields["amount"] = AmountField(
            currency=case.currency, signed=True, help_text="It adds to the loss. A correction may be negative."
        )
