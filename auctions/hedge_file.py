"""The trades of a hedge, from a table and back into one."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from auctions.layouts import HEDGE
from auctions.rules.units import Position, is_side, plainly
from core.errors import Refused
from core.rules.typed import quote
from core.tables import Options, Row, read_table, write_csv


def read(data: bytes, *, currency: str, options: Options) -> tuple[list[Position], list[str]]:
    """The trades, and the names of their extra columns."""
    reading = read_table(data, HEDGE, currency=currency, options=options)
    rows = reading.rows
    columns = list(dict.fromkeys(name for row in rows for name in row.extra))
    if faults := [*map(str, reading.faults)] or [*_unclear(rows, columns)]:
        raise Refused(" ".join(faults[:10]), field="hedge")
    try:
        return [plainly(_position(f"H-{number}", row, columns)) for number, row in enumerate(rows, 1)], columns
    except Refused as refusal:
        raise Refused(refusal.message, field="hedge") from None


def _position(reference: str, row: Row, columns: Sequence[str]) -> Position:
    extra = tuple(row.extra.get(name, "") for name in columns)
    return Position(reference, row["product"], row["side"], Fraction(row["quantity"]), row["currency"], extra)


def _unclear(rows: Sequence[Row], columns: Sequence[str]) -> Iterator[str]:
    """A side that is misread doubles the risk that the hedge was to remove."""
    if not rows:
        yield "The table has no trades below its header."
    for name in columns:
        if (cells := {row.extra.get(name, "") for row in rows} - {""}) and all(map(is_side, cells)):
            yield f"The column {quote(name)} holds sides, and bidders would get it. Name it side, or take it out."
    has_sides = any(row["side"] for row in rows)
    for row in rows:
        if has_sides and not row["side"] and row["quantity"] > 0:
            yield f"Row {row.number} has no side, though other rows do."
        elif row["side"] and not is_side(row["side"]):
            yield f"Row {row.number}: {quote(row['side'])} is not a side. Write buy, sell, pay or receive."


def text(trades: Sequence[Position], columns: Sequence[str]) -> str:
    rows: list[list[Any]] = [
        [each.product, each.side, Decimal(each.quantity_text), each.currency, *each.extra] for each in trades
    ]
    return write_csv([*(column.name for column in HEDGE.columns), *columns], rows).decode("utf-8-sig")
