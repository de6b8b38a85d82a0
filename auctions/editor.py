"""The ladder editor's state: the cells as typed, what they come to, and what is wrong with them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from django.http import QueryDict

from auctions.layouts import LADDER
from auctions.rules import ladder
from auctions.rules.auction import Format
from auctions.rules.quote import Quote
from auctions.services.drafts import Cells
from core.errors import Refused
from core.rules.money import Amount, plain
from core.rules.typed import read_amount, read_number
from core.tables import Options, read_table

FIELDS = ("units", "bid", "ask")
BLOCK = "block"
MAX_CELL = 60


@dataclass(frozen=True)
class Row:
    cells: Cells
    quote: Quote | None = None
    fault: str = ""
    field: str = ""
    caution: str = ""

    @property
    def is_block(self) -> bool:
        return BLOCK in self.cells

    @property
    def is_blank(self) -> bool:
        return is_blank(self.cells)


def is_blank(cells: Cells) -> bool:
    return not any(cells.get(name) for name in FIELDS)


def posted(data: QueryDict) -> list[Cells]:
    """Blank rows stay, so that each keeps its number. The all-or-nothing line, if there is one, comes last."""
    columns = [[cell.strip()[:MAX_CELL] for cell in data.getlist(name)] for name in FIELDS]
    rows = [dict(zip(FIELDS, cells, strict=True)) for cells in zip_longest(*columns, fillvalue="")]
    block = {name: str(data.get(f"{BLOCK}_{name}", "")).strip()[:MAX_CELL] for name in FIELDS[1:]}
    return rows if is_blank(block) else [*rows, block | {BLOCK: "yes"}]


def from_table(data: bytes, limits: ladder.Limits, options: Options) -> list[Cells]:
    """What the editor has no cell for is refused here, since it could be neither seen nor mended there."""
    currency = limits.currency
    reading = read_table(data, LADDER, currency=currency, options=options)
    if reading.faults:
        raise Refused(" ".join(map(str, reading.faults[:10])))
    if not reading.rows:
        raise Refused("It has no lines below its header.")
    if len(reading.rows) > ladder.MAX_LINES:
        raise Refused(f"The table has {len(reading.rows):,} lines. A bid has at most {ladder.MAX_LINES}.")
    blocks = [row for row in reading.rows if row["all_or_nothing"]]
    if blocks and limits.format is not Format.HEDGING:
        raise Refused("Only a hedging auction takes all-or-nothing lines.")
    if len(blocks) > 1:
        raise Refused("The table has several all-or-nothing lines. A bidder has at most one.")
    if blocks and blocks[0]["units"] != limits.units:
        raise Refused(f"Row {blocks[0].number} is all-or-nothing, so it must be for all {limits.units:,} units.")
    if not limits.format.is_two_sided and any(row["ask"] is not None for row in reading.rows):
        raise Refused("This auction is one-way: give bids and no asks.")
    return [
        {name: "" if row[name] is None else plain(row[name], currency) for name in FIELDS[1:]}
        | {"units": str(row["units"])}
        | ({BLOCK: "yes"} if row["all_or_nothing"] else {})
        for row in sorted(reading.rows, key=lambda row: bool(row["all_or_nothing"]))
    ]


def review(typed: Sequence[Cells], limits: ladder.Limits, *, distance: int | None) -> list[Row]:
    return [Row(cells) if is_blank(cells) else _row(cells, limits, distance) for cells in typed]


def overall_fault(rows: Sequence[Row], limits: ladder.Limits) -> str:
    quotes = [row.quote for row in rows if row.quote]
    if len(quotes) > ladder.MAX_LINES:
        return f"A bid has at most {ladder.MAX_LINES} lines. Place the rest as a further bid."
    return ladder.excess(quotes, limits)


def _row(cells: Cells, limits: ladder.Limits, distance: int | None) -> Row:
    block = BLOCK in cells
    try:
        units = limits.units if block else _units(cells.get("units", ""), limits.units)
    except Refused as refusal:
        return Row(cells, fault=refusal.message, field="units")
    prices: dict[str, int] = {}
    for name in FIELDS[1:]:
        try:
            if cells.get(name):
                prices[name] = read_amount(cells[name], limits.currency)
        except Refused as refusal:
            return Row(cells, fault=f"{name.capitalize()}: {refusal.message}", field=name)
    if "bid" not in prices:
        both = " as well as an ask: each line needs both" if limits.format.is_two_sided else ""
        return Row(cells, fault=f"Give a bid{both}.", field="bid")
    quote = Quote(units, prices["bid"], prices.get("ask"), block)
    if found := ladder.line_fault(quote, limits):
        return Row(cells, fault=found[1], field=found[0])
    return Row(cells, quote, caution=caution(quote, limits, distance))


def _units(text: str, most: int) -> int:
    """A spreadsheet may show 4 as 4.00."""
    try:
        if (number := read_number(text)) >= 0 and number == int(number):
            return int(number)
    except Refused as refusal:
        if refusal.code == "ambiguous":
            raise Refused(f"Write the units without a comma or a point, from 1 to {most}.") from None
    raise Refused(f"Give a whole number of units, from 1 to {most}.")


def caution(quote: Quote, limits: ladder.Limits, distance: int | None) -> str:
    if limits.format is Format.HEDGING and (spread := (quote.ask or 0) - quote.bid) > (distance or 0):
        return f"At risk: a spread of {Amount(spread, limits.currency)} counts only if the other lines are wide enough."
    return ""
