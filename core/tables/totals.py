"""Checks a file's total rows against its data."""

from decimal import Context, Decimal, localcontext
from typing import Any

from core.errors import Refused
from core.rules import money
from core.tables.body import Body
from core.tables.grid import Priced, blank
from core.tables.numeric import NumericColumn
from core.tables.reading import Findings

_LOOKS_LIKE_TOTAL = (
    "The row looks like a total or subtotal of those above it. Remove it or, if it is data, move it to the top."
)
_EXACT = Context(prec=200)


class Totals:
    """Sums of the data rows, by column and currency. Rates and prices do not add up, so `number` is left out."""

    def __init__(self, body: Body, values: dict[str, list[Any]], currencies: list[str]) -> None:
        self.body, self.values, self.currencies = body, values, currencies
        self.left_out = set(body.totals)

    def add_unlabelled(self, columns: list[NumericColumn], required: list[int], findings: Findings) -> None:
        """A row such as "Total IRS" is data, unless it is the sum of the rows that lead up to it.

        Even then it is dropped only if it could not be data, for lack of a cell at one of the `required` positions.
        """
        amounts = [self.values[each.column.name] for each in columns if each.column.type == "amount"]
        counts = [self.values[each.column.name] for each in columns if each.column.type == "integer"]
        start, last = 0, len(self.body.rows) - 1
        for index in self.body.suspects:
            number = self.body.numbers[index]
            whole = index == last and self._is_sum(amounts or counts, 0, index)
            if whole and any(blank(self.body.rows[index][position]) for position in required):
                self.left_out.add(index)
                findings.notes.append(f"Row {number} is the total of the others, and is not imported.")
            elif (whole and amounts) or self._is_sum(amounts, start, index):
                self.left_out.add(index)
                findings.fault(number, None, _LOOKS_LIKE_TOTAL)
            start = index + 1

    def _is_sum(self, columns: list[list[Any]], start: int, index: int) -> bool:
        above = [each for each in range(start, index) if each not in self.left_out]
        stated = [values for values in columns if values[index]]
        return (
            len(above) > 1
            and bool(stated)
            and all(values[index] == sum(values[each] or 0 for each in above) for values in stated)
        )

    def check(self, column: NumericColumn, stated: dict[int, Any], by_currency: set[int], findings: Findings) -> None:
        """`stated` has the total rows' cells by index; those in `by_currency` name the currency that they add up."""
        name, is_amount = column.column.name, column.column.type == "amount"
        sums: dict[str, int] = {}
        for index, (value, currency) in enumerate(zip(self.values[name], self.currencies, strict=True)):
            if index in self.left_out:
                continue
            if value is None and self.body.numbers[index] in findings.spoilt:
                return  # the sum is unknown until that fault is mended
            sums[currency] = sums.get(currency, 0) + (value or 0)
        for index, cell in stated.items():
            number, currency = self.body.numbers[index], self.currencies[index]
            if index in by_currency:
                parts = {currency: sums.get(currency, 0)}
            else:
                parts, currency = sums, next(iter(sums)) if len(sums) == 1 else currency
            places = {code: money.DECIMALS[code] if is_amount else 0 for code in (currency, *parts)}
            try:
                total = column.value(_without_residue(cell, places[currency] + column.power), currency)
            except Refused as refusal:
                findings.fault(number, name, refusal.message)
                continue
            if total is None:
                continue
            with localcontext(_EXACT):
                given = Decimal(total).scaleb(-places[currency])
                actual = sum((Decimal(part).scaleb(-places[code]) for code, part in parts.items()), Decimal(0))
            if given == actual:
                findings.notes.append(f"The total of {name} in row {number}, {given:,f}, agrees and is not imported.")
            else:
                findings.fault(number, name, f"The total row says {given:,f}, but the rows add up to {actual:,f}.")


def _without_residue(cell: Any, places: int) -> Any:
    """A spreadsheet's SUM of many rows drifts by a fraction of a cent. The total is only compared, never imported."""
    if isinstance(cell, Priced):
        return Priced(_without_residue(cell.number, places), cell.mark)
    return round(cell, places) if type(cell) is float else cell
