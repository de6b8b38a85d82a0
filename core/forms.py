"""Form fields that read amounts and times strictly, and the one way to show a form."""

from collections.abc import Callable
from datetime import datetime
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from core.errors import Forbidden, NotFound, Refused
from core.rules import money
from core.rules.typed import read_amount, read_number

CURRENCIES = [(code, code) for code in money.DECIMALS]


class Renderer(TemplatesSetting):
    form_template_name = "core/fields.html"
    field_template_name = "core/field.html"


class AmountField(forms.CharField):
    """Cleans to minor units. An initial value is given in minor units too."""

    def __init__(self, *, currency: str, signed: bool = False, **kwargs: Any) -> None:
        widget = forms.TextInput(attrs={"class": "amount", "autocomplete": "off", "spellcheck": "false"})
        super().__init__(widget=widget, **kwargs)
        self.currency, self.signed = currency, signed

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, int):
            return value
        # Without decimals, one comma could be read as a decimal mark.
        return (money.grouped if money.decimals(self.currency) else money.plain)(value, self.currency)

    def to_python(self, value: Any) -> Any:
        if not (text := super().to_python(value)):
            return None
        try:
            amount = read_amount(text, self.currency)
        except Refused as refusal:
            raise forms.ValidationError(refusal.message) from None
        if amount < 0 and not self.signed:
            raise forms.ValidationError("This amount cannot be negative.")
        return amount


class RateField(forms.CharField):
    """Cleans to an exact Decimal above zero."""

    widget = forms.TextInput(attrs={"class": "amount", "autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        if not (text := super().to_python(value)):
            return None
        try:
            rate = read_number(text)
        except Refused as refusal:
            raise forms.ValidationError(refusal.message) from None
        if not 0 < rate < 10**6 or rate != round(rate, 12):
            raise forms.ValidationError("A rate is above zero and under a million, with at most 12 decimals.")
        return rate


class LocalTimeField(forms.DateTimeField):
    """A time in the viewer's zone. One that occurs twice or never there is refused."""

    def __init__(self, **kwargs: Any) -> None:
        widget = forms.DateTimeInput(format="%Y-%m-%dT%H:%M:%S", attrs={"type": "datetime-local", "step": "1"})
        super().__init__(widget=widget, **kwargs)

    @property
    def unit(self) -> str:
        return timezone.get_current_timezone_name()

    def to_python(self, value: Any) -> Any:
        try:
            return super().to_python(value)
        except forms.ValidationError as error:
            if error.code != "ambiguous_timezone":
                raise
            raise forms.ValidationError(
                f"This time occurs twice or never in {self.unit}, because the clocks change. Choose another hour."
            ) from None

    def validate(self, value: datetime | None) -> None:
        super().validate(value)
        if value and not 2000 <= value.year <= 2200:
            raise forms.ValidationError("Check the year.")


class TextField(forms.CharField):
    def __init__(self, *, max_length: int = 2000, **kwargs: Any) -> None:
        super().__init__(max_length=max_length, widget=forms.Textarea(attrs={"rows": 3}), **kwargs)


class ReasonForm(forms.Form):
    reason = TextField(help_text="It goes into the audit log.")


def time_zones() -> list[tuple[str, str]]:
    return [(name, name) for name in sorted(available_timezones()) if "/" in name or name == "UTC"]


def posted(request: HttpRequest) -> dict[str, Any]:
    """The arguments that bind a form to a POST, and leave it unbound otherwise."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


def form_page(
    request: HttpRequest,
    form: forms.Form,
    submit: Callable[[dict[str, Any]], HttpResponse],
    *,
    template: str = "core/form_page.html",
    **context: Any,
) -> HttpResponse:
    """Show a form, or submit it. A refusal comes back on the form, with all that was typed."""
    status = 400 if form.is_bound else 200
    if form.is_valid():
        try:
            return submit(form.cleaned_data)
        except (Forbidden, NotFound):
            raise
        except Refused as refusal:
            form.add_error(refusal.field if refusal.field in form.fields else None, refusal.message)
            status = refusal.status
    return render(request, template, {"form": form, **context}, status=status)
