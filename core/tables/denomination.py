"""Checks all that a file says about its currency and scale, outside the figures themselves."""

from typing import Any

from core.rules.typed import CURRENCY_MARKS, currency_name, quote
from core.tables.body import Body
from core.tables.grid import Grid, blank
from core.tables.headers import CURRENCY_HEADINGS, Header, Heading, squeeze
from core.tables.layout import NUMERIC
from core.tables.reading import Findings
from core.tables.units import Unit, stated_units

_UNIT_HEADINGS = ("unit", "units", "scale", "einheit", "unité")


def check_denomination(grid: Grid, header: Header, body: Body, currencies: list[str], findings: Findings) -> None:
    for heading in header.headings.values():
        if heading.column.type in NUMERIC and heading.unit and heading.unit.mark:
            _check_heading(heading, heading.unit.mark, header, body, currencies, findings)
    amounts = [heading for heading in header.headings.values() if heading.column.type == "amount"]
    if not amounts:
        return
    powers = {heading.unit.power for heading in amounts if heading.unit}
    # Where rows name their own currency, a title's may be that of a summary.
    in_use = set() if _has_currency_column(header) else set(currencies)
    for number, row in [*enumerate(grid.rows[: header.index], 1), *body.footnotes]:
        text = " ".join(cell for cell in row[:1000] if isinstance(cell, str) and cell)
        if message := _contradiction(text, stated_units(text), powers, in_use):
            findings.fault(number, None, message)
    owners = ("", *(squeeze(text) for heading in amounts for text in (heading.column.name, heading.text)))
    currency_headings = {owner + name for owner in owners for name in CURRENCY_HEADINGS}
    for position, label in header.others.items():
        if squeeze(label) in (*currency_headings, *_UNIT_HEADINGS):
            strict = squeeze(label) in currency_headings
            for number, row, currency in zip(body.numbers, body.rows, currencies, strict=True):
                if message := _check_cell(row[position], currency, powers, strict=strict):
                    advice = " If this column is not about the amounts, give it another heading."
                    findings.fault(number, label, message + advice)


def _has_currency_column(header: Header) -> bool:
    return any(heading.column.type == "currency" for heading in header.headings.values())


def _check_heading(
    heading: Heading, mark: str, header: Header, body: Body, currencies: list[str], findings: Findings
) -> None:
    for number, row, currency in zip(body.numbers, body.rows, currencies, strict=True):
        if currency not in CURRENCY_MARKS[mark] and not blank(row[heading.position]):
            message = f"The heading {quote(heading.text)} says {currency_name(mark)}, but {currency} is expected."
            if not _has_currency_column(header):
                findings.fault(header.index + 1, heading.column.name, message)
                return
            findings.fault(number, heading.column.name, message)


def _check_cell(cell: Any, currency: str, powers: set[int], *, strict: bool) -> str | None:
    text = str(cell).strip()
    if not text or currency in CURRENCY_MARKS.get(text.lower(), ()):
        return None
    units = stated_units(text)
    if strict and not any(unit.mark for unit in units):
        return f"{quote(text)} is not {currency}, the expected currency. Nothing is converted."
    return _contradiction(text, units, powers, {currency})


def _contradiction(text: str, units: list[Unit], powers: set[int], currencies: set[str]) -> str | None:
    for unit in units:
        if unit.mark and (others := currencies - set(CURRENCY_MARKS[unit.mark])):
            return (
                f"{quote(text)} says {currency_name(unit.mark)}, but {min(others)} is expected. Nothing is converted."
            )
        if unit.power and powers != {unit.power}:
            return (
                f"{quote(text)} suggests that amounts are not in whole units. State the scale in the "
                'heading of each amount column, as in "Amount (EUR m)", or remove this and write amounts in full.'
            )
    return None
