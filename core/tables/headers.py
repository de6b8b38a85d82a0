"""Finds the header row, and matches its headings to a layout's columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from core.errors import Refused
from core.rules.typed import quote
from core.tables.cells import as_text
from core.tables.grid import blank, column_letters
from core.tables.layout import NUMERIC, Column, Layout
from core.tables.limits import HEADER_WITHIN, MAX_TEXT
from core.tables.reading import Findings
from core.tables.units import Unit, read_unit, words

CURRENCY_HEADINGS = ("currency", "ccy", "cur", "curr", "currencycode", "währung", "waehrung", "devise", "divisa")

_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_WIDEST = 1000  # cells of a row in which headings are looked for
_LONGEST_UNIT = 5  # words

Names = dict[str, tuple[Column, int]]  # by squeezed spelling: the column, and 0 for its own name or 1 for a synonym


class Heading(NamedTuple):
    position: int
    text: str
    column: Column
    rank: int
    unit: Unit | None  # None if it has one that is not understood


@dataclass
class Header:
    index: int
    headings: dict[str, Heading]  # by column name
    others: dict[int, str]  # by position, the headings that the layout does not know


def best_header(rows: Sequence[Sequence[Any]], layout: Layout) -> tuple[int, int]:
    """The index of the row that looks most like the header, and how many columns it names."""
    names = _names(layout)
    counts = [len({heading.column.name for heading in _headings(row, names)}) for row in rows[:HEADER_WITHIN]]
    return (counts.index(max(counts)), max(counts)) if counts else (0, 0)


def has_header(rows: Sequence[Sequence[Any]], layout: Layout) -> bool:
    index, matched = best_header(rows, layout)
    found = {heading.column.name for heading in _headings(rows[index], _names(layout))} if matched else set()
    return bool(found) and all(column.name in found for column in layout.columns if column.required)


def read_header(rows: Sequence[Sequence[Any]], layout: Layout, findings: Findings) -> Header:
    index, matched = best_header(rows, layout)
    if not matched:
        if all(blank(cell) for row in rows for cell in row):
            raise Refused("The file is empty.")
        raise Refused(
            f"No header row was found in the first {HEADER_WITHIN} rows. "
            f"A table of {layout.name} has the columns {', '.join(column.name for column in layout.columns)}."
        )
    findings.notes.append(f"The header is in row {index + 1}.")
    headings: dict[str, Heading] = {}
    for heading in sorted(_headings(rows[index], _names(layout)), key=lambda heading: heading.rank):
        first = headings.setdefault(heading.column.name, heading)
        if first is not heading and first.rank == heading.rank:
            both = " and ".join(f"{quote(each.text)} in {column_letters(each.position)}" for each in (first, heading))
            findings.fault(index + 1, heading.column.name, f"Two columns could be this one: {both}. Remove one.")
    taken = {heading.position for heading in headings.values()}
    others = {at: _label(cell, at) for at, cell in enumerate(rows[index]) if at not in taken and not blank(cell)}
    for column in layout.columns:
        if column.name in headings:
            _explain(headings[column.name], index + 1, findings)
        elif column.required:
            unknown = f" Not recognised: {', '.join(map(quote, list(others.values())[:10]))}." if others else ""
            findings.fault(index + 1, column.name, f"The header has no such column.{unknown}")
    return Header(index, headings, others)


def squeeze(text: str) -> str:
    return "".join(words(text))


def _names(layout: Layout) -> Names:
    names: Names = {}
    for column in reversed(layout.columns):
        if column.type == "currency":
            names.update(dict.fromkeys(CURRENCY_HEADINGS, (column, 1)))
    names.update({squeeze(name): (column, 1) for column in reversed(layout.columns) for name in column.synonyms})
    names.update({squeeze(column.name): (column, 0) for column in layout.columns})
    return names


def _headings(row: Sequence[Any], names: Names) -> list[Heading]:
    texts = ((at, cell) for at, cell in enumerate(row[:_WIDEST]) if isinstance(cell, str) and 0 < len(cell) <= MAX_TEXT)
    return [Heading(at, text.strip(), *match) for at, text in texts if (match := _match(text, names))]


def _match(text: str, names: Names) -> tuple[Column, int, Unit | None] | None:
    parts = words(text)
    for start in range(min(len(parts), _LONGEST_UNIT)):
        lead = read_unit(parts[:start])
        if lead is None or (lead.power and not lead.mark):  # "MM margin" is not in millions
            break
        for end in range(len(parts), max(start, len(parts) - _LONGEST_UNIT - 1), -1):
            if found := names.get("".join(parts[start:end])):
                rest = parts[:start] + parts[end:]
                if not rest:
                    return *found, _own_unit(parts) if found[0].type in NUMERIC and found[1] else Unit()
                if found[0].type in NUMERIC and (unit := read_unit(rest)):
                    return *found, unit
    if ("(" in text or "[" in text) and (found := names.get(squeeze(_BRACKETED.sub(" ", text)))):
        return (*found, None) if found[0].type in NUMERIC else (found[0], found[1] + 2, Unit())
    return None


def _own_unit(parts: list[str]) -> Unit:
    """A synonym such as "amount EUR" still states a currency."""
    return next((unit for start in range(1, len(parts)) if (unit := read_unit(parts[start:]))), Unit())


def _explain(heading: Heading, row: int, findings: Findings) -> None:
    name = heading.column.name
    if heading.unit is None:
        findings.fault(
            row,
            name,
            f"The unit in {quote(heading.text)} is not understood. Use a currency or a scale, such as (EUR) or "
            "(EUR m), or remove it and write the figures in full.",
        )
    elif heading.unit.power:
        findings.notes.append(f"{quote(heading.text)}: every figure is multiplied by {10**heading.unit.power:,}.")
    if heading.rank:
        findings.notes.append(f"{quote(heading.text)} is read as the column {name}.")


def _label(cell: object, position: int) -> str:
    try:
        return as_text(cell)
    except Refused:
        return f"Column {column_letters(position)}"
