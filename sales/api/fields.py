import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.rules.money import MAX_DIGITS
from sales.rules.lots import PRICE_DECIMALS
from sales.rules.positions import as_decimal

_NUMBER = rf"^-?[0-9]{{1,{MAX_DIGITS}}}(\.[0-9]{{1,{PRICE_DECIMALS}}})?$"


@extend_schema_field({"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$", "example": "101.255"})
class NumberField(serializers.Field):
    """An exact price or quantity."""

    def to_internal_value(self, data: Any) -> Decimal:
        if not (isinstance(data, str) and re.fullmatch(_NUMBER, data)):
            raise serializers.ValidationError(
                f'Write a string of at most {MAX_DIGITS} digits and {PRICE_DECIMALS} decimals, such as "101.255".'
            )
        return Decimal(data)

    def to_representation(self, value: Fraction | str) -> str:
        return f"{as_decimal(value):f}" if isinstance(value, Fraction) else value
