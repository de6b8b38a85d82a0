"""The trades of a hedge, from a table and back into one."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from auctions.layouts import HEDGE
from auctions.rules.units import Position, plainly
from core.errors import Refused
from core.tables import Options, read_table, write_csv


def read(data: bytes, *, currency: str, options: Options) -> tuple[list[Position], list[str]]:
    """The trades, and the names of their extra columns."""
    reading = read_table(data, HEDGE, currency=currency, options=options)
    if reading.faults:
        raise Refused(" ".join(map(str, reading.faults[:10])), field="hedge")
    columns = list(dict.fromkeys(name for row in reading.rows for name in row.extra))
    trades = [
        Position(
            f"H-{number}",
            row["product"],
            row["side"],
            Fraction(row["quantity"]),
            row["currency"],
            tuple(row.extra.get(name, "") for name in columns),
        )
        for number, row in enumerate(reading.rows, 1)
    ]
    try:
        return [plainly(each) for each in trades], columns
    except Refused as refusal:
        raise Refused(refusal.message, field="hedge") from None


def text(trades: Sequence[Position], columns: Sequence[str]) -> str:
    rows: list[list[Any]] = [
        [each.product, each.side, Decimal(each.quantity_text), each.currency, *each.extra] for each in trades
    ]
    return write_csv([*(column.name for column in HEDGE.columns), *columns], rows).decode("utf-8-sig")
