"""Form fields that the committees' many small forms share."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django import forms
from django.db.models import QuerySet

from core.forms import TextField
from members.models import Person


class DayField(forms.DateField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(widget=forms.DateInput(format="%Y-%m-%d", attrs={"type": "date"}), **kwargs)

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not 2000 <= value.year <= 2090:
            raise forms.ValidationError("Check the year.")


class PersonField(forms.ModelChoiceField):
    def __init__(self, people: QuerySet[Person], **kwargs: Any) -> None:
        super().__init__(people.filter(is_active=True).exclude(firm__invented=True).select_related("firm"), **kwargs)

    def label_from_instance(self, obj: Any) -> str:
        return ", ".join(filter(None, [obj.name, obj.firm and obj.firm.name, obj.email]))


def reason(label: str = "Reason", help_text: str = "The firm is told, and it goes into the audit log.") -> forms.Field:
    return TextField(label=label, help_text=help_text)


def yes_or_no(label: str, yes: str, no: str) -> forms.Field:
    choices = [("yes", yes), ("no", no)]
    return forms.TypedChoiceField(label=label, choices=choices, coerce="yes".__eq__, widget=forms.RadioSelect)


def one_of(label: str, choices: Iterable[tuple[str, str]], **kwargs: Any) -> forms.Field:
    return forms.ChoiceField(label=label, choices=list(choices), widget=forms.RadioSelect, **kwargs)


def ticks(label: str, choices: Mapping[str, str], **kwargs: Any) -> forms.Field:
    widget = forms.CheckboxSelectMultiple
    return forms.MultipleChoiceField(
        label=label, choices=list(choices.items()), widget=widget, required=False, **kwargs
    )
