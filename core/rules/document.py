"""A strict reader of JSON documents. Every refusal names the path of the value at fault, such as `lines[0].bid`."""

import json
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction
from typing import NoReturn, TypeVar

from core.errors import Refused
from core.rules import money

Choice = TypeVar("Choice", bound=str)

MAX_BYTES = 32 * 2**20
MAX_NAME = 200
MAX_INTEGER = 10**12

_ABSENT = object()
_DECIMAL = re.compile(r"-?[0-9]{1,60}(\.[0-9]{1,60})?")
_FRACTION = re.compile(r"-?[0-9]{1,60}/(?=0*[1-9])[0-9]{1,60}")


@dataclass(frozen=True, slots=True)
class Node:
    """A value in a document, with the path that leads to it."""

    value: object
    path: str = ""

    @property
    def given(self) -> bool:
        return self.value is not _ABSENT

    def refuse(self, message: str) -> NoReturn:
        raise Refused(message, field=self.path or None)

    def get(self, key: str, default: object = _ABSENT) -> "Node":
        """The value under `key`. `default` is spelt as the document would spell it; without one, it is required."""
        return Node(self._object().get(key, default), f"{self.path}.{key}" if self.path else key)

    def only(self, *keys: str) -> "Node":
        """This object, which may have no keys but these: a misspelt key must not pass for an absent one."""
        for key in self._object():
            if key not in keys:
                near = get_close_matches(_short(key), keys, n=1)
                hint = f"Did you mean {near[0]!r}?" if near else f"The fields are {', '.join(keys)}."
                self.get(_short(key)).refuse(f"There is no such field. {hint}")
        return self

    def entries(self) -> Iterator[tuple[str, "Node"]]:
        """The entries of an object whose keys are names."""
        for key in self._object():
            yield Node(key, self.path).text(), self.get(key)

    def items(self) -> Iterator["Node"]:
        if not isinstance(self.value, list):
            self._expected("a list")
        for index, value in enumerate(self.value):
            yield Node(value, f"{self.path}[{index}]")

    def named(self, key: str) -> Iterator[tuple[str, "Node"]]:
        """The objects of a list, each with the name under its `key`. No name may occur twice."""
        first: dict[str, str] = {}
        for item in self.items():
            name = item.get(key).text()
            if first.setdefault(name, item.path) != item.path:
                item.get(key).refuse(f"{name!r} occurs twice: it is also in {first[name]}.")
            yield name, item

    def text(self) -> str:
        if not isinstance(self.value, str):
            self._expected("a string")
        if not self.value.strip() or len(self.value) > MAX_NAME or not self.value.isprintable():
            self.refuse(f"A name has 1 to {MAX_NAME} printable characters and is not blank.")
        return self.value

    def boolean(self) -> bool:
        if not isinstance(self.value, bool):
            self._expected("true or false")
        return self.value

    def integer(self, *, least: int = 0, most: int = MAX_INTEGER) -> int:
        if not isinstance(self.value, int) or isinstance(self.value, bool):
            self._expected("a whole number")
        self._within(self.value, least, most)
        return self.value

    def choice(self, choices: Collection[Choice]) -> Choice:
        for choice in choices:
            if choice == self.value:
                return choice
        return self._expected(f"one of {', '.join(choices)}")

    def currency(self) -> str:
        return self.choice(sorted(money.DECIMALS))

    def amount(self, currency: str, *, signed: bool = False) -> int:
        if not self.given:
            self._expected("an amount")
        try:
            minor = money.parse(self.value, currency)
        except Refused as refusal:
            self.refuse(refusal.message)
        if minor < 0 and not signed:
            self.refuse("This amount cannot be negative.")
        return minor

    def weight(self, *, least: int = 0, most: int = 1) -> Fraction:
        """An exact ratio, written as a decimal or a fraction."""
        text = str(self.value) if isinstance(self.value, str | int | Decimal) else ""
        if not (_DECIMAL.fullmatch(text) or _FRACTION.fullmatch(text)):
            self._expected('a decimal such as "0.25", or a fraction such as "2/3"')
        weight = Fraction(text)
        self._within(weight, least, most)
        return weight

    def _object(self) -> Mapping[str, object]:
        if not isinstance(self.value, Mapping):
            self._expected("an object")
        return self.value

    def _within(self, number: int | Fraction, least: int, most: int) -> None:
        if not least <= number <= most:
            allowed = f"{least:,}" if least == most else f"from {least:,} to {most:,}"
            self.refuse(f"This must be {allowed}, not {_short(self.value)}.")

    def _expected(self, what: str) -> NoReturn:
        self.refuse(f"Expected {what}, not {_describe(self.value)}." if self.given else f"Missing: give {what}.")


def exact_text(weight: Fraction) -> str:
    """The spelling that `Node.weight` reads back unchanged: a short decimal if there is one, else a fraction."""
    for places in range(13):
        if 10**places % weight.denominator == 0:
            return money.weight_text(weight, places)
    return str(weight)


def load(data: bytes) -> object:
    """Parse JSON in UTF-8 or UTF-16, with or without a byte order mark. No number becomes a float."""
    if len(data) > MAX_BYTES:
        raise Refused(f"The file is too large: the limit is {MAX_BYTES // 2**20} MB.")
    if not data.strip():
        raise Refused("The file is empty.")
    try:
        return json.loads(data, object_pairs_hook=_unique, parse_float=Decimal, parse_constant=_no_constant)
    except UnicodeDecodeError:
        raise Refused("The file is not text in UTF-8 or UTF-16.") from None
    except json.JSONDecodeError as error:
        raise Refused(f"The file is not valid JSON: line {error.lineno}, column {error.colno}: {error.msg}.") from None
    except RecursionError:
        raise Refused("The file's lists or objects are nested too deeply.") from None
    except (ValueError, ArithmeticError):
        raise Refused("The file has a number that is too large to read.") from None


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for key, value in pairs:
        if key in found:
            raise Refused("This key occurs twice in one object.", field=_short(key))
        found[key] = value
    return found


def _no_constant(name: str) -> NoReturn:
    raise Refused(f"The file is not valid JSON: {name} is not a number.")


def _describe(value: object) -> str:
    if isinstance(value, Mapping):
        return "an object"
    if isinstance(value, list):
        return "a list"
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    return f'"{_short(value)}"' if isinstance(value, str) else f"the number {_short(value)}"


def _short(value: object) -> str:
    """Someone else's text, made safe to print."""
    text = str(value)
    return "".join(c if c.isprintable() else "?" for c in text[:60]) + ("..." if len(text) > 60 else "")
