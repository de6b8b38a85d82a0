"""Fields and request bodies that take one spelling of each thing, and refuse the rest."""

import re
import threading
from collections.abc import Mapping
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any, Self

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.fields import get_attribute
from rest_framework.request import Request

from core import uploads
from core.errors import NotFound, Refused
from core.rules import money
from core.rules.chain import iso
from core.tables import Options

_RATE = r"^[0-9]{1,6}(\.[0-9]{1,12})?$"
_TEXT_FIELDS = (serializers.CharField, serializers.UUIDField, serializers.DateField)
_kept = threading.local()


@extend_schema_field({"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$", "example": "-20000000.00"})
class AmountField(serializers.Field):
    """Minor units inside, a plain string outside.

    Its currency is the context's, or that of the `Amount` written, or in the field beside it that `currency` names.
    """

    def __init__(self, *, currency: str = "", signed: bool = True, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.beside, self.signed, self.stated = currency, signed, None

    def get_value(self, dictionary: Any) -> Any:
        self.stated = dictionary.get(self.beside)
        return super().get_value(dictionary)

    def get_attribute(self, instance: Any) -> Any:
        value = super().get_attribute(instance)
        return (
            money.Amount(value, get_attribute(instance, [self.beside])) if self.beside and value is not None else value
        )

    def to_internal_value(self, data: Any) -> int:
        try:
            amount = money.parse(data, str(self.stated)[:20] if self.beside else self.context["currency"])
        except Refused as refusal:
            raise serializers.ValidationError(refusal.message) from None
        if amount < 0 and not self.signed:
            raise serializers.ValidationError("This amount cannot be negative.")
        return amount

    def to_representation(self, value: int | money.Amount) -> str:
        return money.plain(*value) if isinstance(value, money.Amount) else money.plain(value, self.context["currency"])


@extend_schema_field({"type": "string", "pattern": _RATE, "example": "0.9215"})
class RateField(serializers.Field):
    """An exact Decimal above zero."""

    def to_internal_value(self, data: Any) -> Decimal:
        if not (isinstance(data, str) and re.fullmatch(_RATE, data) and Decimal(data)):
            raise serializers.ValidationError('Write a rate as a string, above zero and under a million: "0.9215".')
        return Decimal(data)

    def to_representation(self, value: Decimal | str) -> str:
        return f"{Decimal(value):f}"


@extend_schema_field({"type": "string", "format": "date-time", "example": "2027-03-02T15:00:00+01:00"})
class TimeField(serializers.Field):
    def to_internal_value(self, data: Any) -> datetime:
        try:
            instant = datetime.fromisoformat(data)
        except (TypeError, ValueError):
            instant = None
        if instant is None or instant.tzinfo is None or not 2000 <= instant.year <= 2200:
            raise serializers.ValidationError("Write a time as ISO 8601 with an offset: 2026-03-02T15:00:00+01:00.")
        return instant.astimezone(UTC)

    def to_representation(self, value: datetime) -> str:
        return iso(value)


class CountField(serializers.IntegerField):
    def to_internal_value(self, data: Any) -> int:
        if type(data) is not int:
            raise serializers.ValidationError("Give a whole number, without quotes or a point.")
        if abs(data) >= 10**18:
            raise serializers.ValidationError("The number is too large.")
        return data


class Shape(serializers.Serializer):
    @classmethod
    def kept(cls, currency: str) -> Self:
        """One that this thread uses for every bid, since DRF would build every field anew while the bid waits.

        Call only `run_validation` and `to_representation` on it.
        """
        made = vars(_kept).setdefault("shapes", {})
        if (cls, currency) not in made:
            made[cls, currency] = cls(context={"currency": currency})
        return made[cls, currency]


class Input(Shape):
    """A request body. A misspelt field is refused, where DRF would drop it; so is a wrong type that it would bend."""

    @classmethod
    def read(cls, request: Request, **context: Any) -> Any:
        """The checked values. Amounts need `currency=`."""
        given = cls(data=request.data, context={"request": request, **context})
        given.is_valid(raise_exception=True)
        return given.validated_data

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            faults = [(name, fault) for name, value in data.items() if (fault := self._misfit(name, value))]
            if faults:
                raise serializers.ValidationError({name: [fault] for name, fault in faults[:10]})
        return super().to_internal_value(data)

    def _misfit(self, name: str, value: Any) -> str | None:
        field = self.fields.get(name)
        if field is None:
            return "There is no such field."
        if isinstance(field, _TEXT_FIELDS) and not isinstance(value, str | None):
            return "Give a string, in quotes."
        if isinstance(field, serializers.BooleanField) and not isinstance(value, bool | None):
            return "Give true or false, without quotes."
        return None


class ReasonInput(Input):
    reason = serializers.CharField(max_length=2000, help_text="It goes into the audit log.")


class TableInput(Input):
    """Names an uploaded table. `read` gives its `upload` as an `Upload`, and the caller's choices as `options`."""

    upload = serializers.UUIDField(help_text="The id that `POST /api/v1/uploads/` gave.")
    decimal = serializers.ChoiceField(["point", "comma"], required=False, help_text="If numbers have two readings.")
    dates = serializers.ChoiceField(["dmy", "mdy"], required=False, help_text="If dates have two readings.")
    sheet = serializers.CharField(required=False, max_length=200, help_text="If several sheets fit.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        try:
            attrs["upload"] = attrs["upload"] and uploads.get(self.context["request"].user, attrs["upload"])
        except NotFound as refusal:
            raise serializers.ValidationError({"upload": [refusal.message]}) from None
        attrs["options"] = Options(*(attrs.pop(name, None) for name in ("decimal", "dates", "sheet")))
        return attrs
