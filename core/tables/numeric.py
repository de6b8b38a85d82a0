"""Columns of amounts, whole numbers and other numbers."""

from decimal import Decimal
from typing import Any

from core.errors import Refused
from core.rules import money, typed
from core.rules.typed import Spelling, quote
from core.tables.cells import shown
from core.tables.conventions import settle
from core.tables.grid import Cells, Priced
from core.tables.layout import Column
from core.tables.reading import Findings

CHOICES = [("point", "Decimal point: 1,500.00"), ("comma", "Decimal comma: 1.500,00")]

_MAX_INTEGER_DIGITS = 18
_SPREADSHEET_DIGITS = 15  # what a spreadsheet shows of a double; the rest is the residue of binary arithmetic
_COARSER_THAN_CENTS = 2**46  # from here on, neighbouring doubles are more than a cent apart


class NumericColumn:
    """Looks at all of a column's cells, and then reads each by the convention that they show."""

    def __init__(self, column: Column, cells: Cells, power: int, chosen: str | None, findings: Findings) -> None:
        self.column, self.cells, self.power, self.findings = column, cells, power, findings
        self.spellings: dict[str, Spelling] = {}
        self.unsettled: set[str] = set()
        proofs = {}
        for text in dict.fromkeys(cell for cell in cells.cells if type(cell) is str):
            try:
                spelling = self.spellings[text] = typed.spell(text)
            except Refused:
                continue
            if spelling.ambiguous or (spelling.doubtful and column.type == "amount"):
                self.unsettled.add(text)
            elif spelling.point != spelling.comma:
                proofs[text] = "point" if spelling.point else "comma"
        self.convention = settle(cells, proofs, chosen, needed=bool(self.unsettled))

    def values(self, currencies: list[str]) -> list[Any]:
        if self.convention.name:
            self.findings.notes.append(
                f"Column {self.column.name} is read with a decimal {self.convention.name}, as {self.convention.source}."
            )
        values = []
        for number, cell, currency in zip(self.cells.numbers, self.cells.cells, currencies, strict=True):
            try:
                value = self.value(cell, currency)
                if value is not None and value < 0 and not self.column.signed:
                    raise Refused(f"{quote(shown(cell))} is negative, and this column cannot be.")
            except Refused as refusal:
                self.findings.fault(number, self.column.name, refusal.message)
                value = None
            values.append(value)
        return values

    def value(self, cell: Any, currency: str) -> int | Decimal | None:
        kind = self.column.type
        if type(cell) is str:
            if not cell.strip():
                return None
            plain = self._spelt(cell, currency)
        elif type(cell) is float and abs(cell) < _COARSER_THAN_CENTS:
            if kind != "number" and not self.power:  # the usual workbook cell, by a short way
                places = money.DECIMALS[currency] if kind == "amount" else 0
                whole, _, fraction = repr(cell).partition(".")
                if fraction == "0":
                    return int(whole) * 10**places
                if 0 < len(fraction) <= places:
                    return int(whole + fraction.ljust(places, "0"))
            plain = self._stored(cell, currency)
        elif isinstance(cell, Priced):
            if kind == "amount" and currency not in typed.CURRENCY_MARKS.get(cell.mark, ()):
                name = cell.mark.upper()
                raise Refused(f"The cell is formatted as {name}, but {currency} is expected. Nothing is converted.")
            return self.value(cell.number, currency)
        elif type(cell) is int or (type(cell) is float and cell.is_integer() and abs(cell) < 2**53):
            plain = str(int(cell))
        elif type(cell) is float:
            raise Refused("The number is too large for a spreadsheet to hold exactly. Enter it as text.")
        else:
            raise Refused(f"The cell holds a date, a time or a yes or no ({shown(cell)}), and not a number.")
        if self.power:
            plain = f"{Decimal(f'{plain}E{self.power}'):f}"
        if kind == "amount":
            return money.parse(plain, currency)
        return Decimal(plain) if kind == "number" else _whole(plain)

    def _spelt(self, text: str, currency: str) -> str:
        spelling = self.spellings.get(text) or typed.spell(text)
        if spelling.mark and self.column.type == "integer":
            raise Refused(f"{quote(text)} has a currency, but a whole number is expected.")
        typed.check_currency(text, spelling.mark, currency)
        name = self.convention.name
        if not name and text in self.unsettled:
            self.findings.choices["decimal"] = list(CHOICES)
            raise Refused(
                f"{typed.two_readings(text, spelling)} No other cell in the column settles it, so you can also choose "
                "the decimal mark."
            )
        plain = getattr(spelling, name) if name else spelling.value
        if plain is None:
            raise Refused(f"{quote(text)} does not fit a decimal {name}, which {self.convention.source}.")
        return plain

    def _stored(self, cell: float, currency: str) -> str:
        """A formula's 0.30000000000000004 is the 0.3 that the spreadsheet shows, even with every decimal."""
        if self.column.type == "number":
            return shown(cell)
        exact = Decimal(repr(cell))
        places = self.power + (money.DECIMALS[currency] if self.column.type == "amount" else 0)
        spare = _SPREADSHEET_DIGITS - (exact.adjusted() + 1) - places  # digits shown below the smallest unit
        return f"{Decimal(f'{exact:.{_SPREADSHEET_DIGITS}g}').normalize():f}" if spare > 0 else shown(cell)


def share_convention(columns: list[NumericColumn]) -> None:
    """A count of "1,500" proves nothing itself, but follows the other columns if they all agree."""
    names = {each.convention.name for each in columns} - {None}
    for each in columns if len(names) == 1 else ():
        if each.column.type == "integer" and each.unsettled and not each.convention.name:
            each.convention = next(other.convention for other in columns if other.convention.name)


def _whole(plain: str) -> int:
    whole, _, fraction = plain.partition(".")
    if fraction.strip("0"):
        raise Refused(f"{plain[:40]} is not a whole number.")
    if len(whole.lstrip("-0")) > _MAX_INTEGER_DIGITS:
        raise Refused(f"The number is too large: it may have at most {_MAX_INTEGER_DIGITS} digits.")
    return int(whole)
