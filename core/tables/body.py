"""The rows below the header: tells data from empty rows, repeated headers, total rows and footnotes."""

import re
from dataclasses import dataclass, field
from typing import Any

from core.errors import Refused
from core.rules.typed import quote
from core.tables import limits
from core.tables.grid import Cells, Grid, blank, column_letters
from core.tables.headers import Header
from core.tables.layout import NUMERIC
from core.tables.reading import Findings

_TOTAL_WORD = r"(?:totals?|sum|summe|gesamt|gesamtsumme|gesamtergebnis|insgesamt|totale|totaal|somme|suma|razem)"
_TOTAL = re.compile(rf"\W*(?:grand |overall )?{_TOTAL_WORD}(?: général| general| amount| ?\(.*\))?\W*", re.IGNORECASE)
_LIKE_TOTAL = re.compile(rf"\b(?:sub|zwischen)?{_TOTAL_WORD}\b", re.IGNORECASE)
_HINT = re.compile("tota|sum|gesamt|somme|razem")  # a quick first test for either of the above
_FIGURE = re.compile(r"[^\w]{0,4}[0-9][0-9.,' ]{0,40}[^\w]{0,4}")
_WHOLE_PART, _SPLIT_OFF = re.compile(r"[^a-z]*[0-9]"), re.compile(r"[0-9]{1,3}(?:\.[0-9]+)?[ €)]*")


@dataclass
class Body:
    numbers: list[int] = field(default_factory=list)
    rows: list[list[Any]] = field(default_factory=list)
    totals: list[int] = field(default_factory=list)  # indexes of the total rows
    suspects: list[int] = field(default_factory=list)  # of rows that are totals only if their figures say so
    footnotes: list[tuple[int, list[Any]]] = field(default_factory=list)

    def cells(self, name: str, position: int) -> Cells:
        return Cells(name, self.numbers, [row[position] for row in self.rows])


def read_body(grid: Grid, header: Header, findings: Findings) -> Body:
    top = grid.rows[header.index]
    width = len(top)
    if width * len(grid.rows) > limits.MAX_CELLS:
        raise Refused(limits.TOO_MANY_CELLS)
    body = Body()
    first = min(heading.position for heading in header.headings.values())
    for number, row in enumerate(grid.rows[header.index + 1 :], header.index + 2):
        if len(row) < width:
            row = row + [""] * (width - len(row))
        if blank(row[first]) and all(map(blank, row)):
            continue
        if row[0] == "```" and all(map(blank, row[1:])):  # the end of a table copied from a chat or a wiki
            continue
        if row == top:
            _note_once(findings, "The header is repeated further down; the repeats are skipped.")
            continue
        body.numbers.append(number)
        body.rows.append(row)
    _find_totals(body, header)
    _take_footnotes(body, findings)
    if grid.separator:
        _check_long_rows(body, header, width, grid.separator, findings)
        _check_short_rows(grid, body, header, findings)
    headed = {*header.others, *(heading.position for heading in header.headings.values())}
    stray = [at for at in range(width) if at not in headed and not all(blank(row[at]) for row in body.rows)]
    if stray:
        findings.notes.append(f"Columns ignored, as they have no heading: {', '.join(map(column_letters, stray))}.")
    return body


def _note_once(findings: Findings, note: str) -> None:
    if note not in findings.notes:
        findings.notes.append(note)


def _find_totals(body: Body, header: Header) -> None:
    """A firm may be called Total, so the label alone is not enough: the row must also lack what data rows have."""
    headings = header.headings.values()
    figures = {heading.position for heading in headings if heading.column.type in NUMERIC}
    words = [heading.position for heading in headings if heading.column.type not in (*NUMERIC, "currency")]
    if not body.rows or (not figures and sum(heading.column.required for heading in headings) < 2):
        return
    labels: dict[int, int] = {}  # by row index, the position of its label
    for position in sorted({0, *words, *header.others} - figures):
        for index, row in enumerate(body.rows):
            if type(cell := row[position]) is str and _HINT.search(cell.lower()):
                labels.setdefault(index, position)
    for index, position in sorted(labels.items()):
        row = body.rows[index]
        label = row[position][: limits.MAX_TEXT]
        alone = all(blank(row[at]) for at in words if at != position)
        if alone and (words or position == 0) and _TOTAL.fullmatch(label):
            body.totals.append(index)
        elif (alone or position in words) and _LIKE_TOTAL.search(label):
            body.suspects.append(index)
    last = len(body.rows) - 1
    needs_name = any(heading.column.required for heading in headings if heading.position in words)
    if needs_name and last not in labels and all(blank(body.rows[last][at]) for at in words):
        body.suspects.append(last)


def _take_footnotes(body: Body, findings: Findings) -> None:
    """Lone lines of text after a closing total row. Anywhere else, such a line may be a row with cells missing."""
    end = body.totals[-1] + 1 if body.totals else 0
    filled = ([cell for cell in row if not blank(cell)] for row in body.rows[end:])
    if end > 1 and all(len(cells) == 1 and re.search(r"[^\W\d]{4}", str(cells[0])) for cells in filled):
        body.footnotes = list(zip(body.numbers[end:], body.rows[end:], strict=True))
        del body.numbers[end:], body.rows[end:]
        body.suspects = [index for index in body.suspects if index < end]
        if body.footnotes:
            findings.notes.append(f"The text after the total, from row {body.footnotes[0][0]} on, is not imported.")


def _check_long_rows(body: Body, header: Header, width: int, separator: str, findings: Findings) -> None:
    """An unquoted 1,5 in a comma-separated file is two cells, and must not be read as 1."""
    headed = {*header.others, *(heading.position for heading in header.headings.values())}
    figures = [heading for heading in header.headings.values() if heading.column.type in NUMERIC and separator == ","]
    unheaded_next = any(heading.position + 1 not in headed and heading.position + 1 < width for heading in figures)
    last = max(headed)
    for number, row in zip(body.numbers, body.rows, strict=True):
        if len(row) == width and not unheaded_next and last == width - 1:
            continue
        overflows = len(row) > width or not all(map(blank, row[last + 1 :]))
        for heading in figures:
            pair = row[heading.position : heading.position + 2]
            suspect = len(pair) == 2 and (overflows or heading.position + 1 not in headed)
            if suspect and _WHOLE_PART.fullmatch(pair[0][:80]) and _SPLIT_OFF.fullmatch(pair[1]):
                message = f"{quote(','.join(pair))} is split in two by its comma. Put it in quotation marks."
                findings.fault(number, heading.column.name, message)
                break
        else:
            if not all(map(blank, row[width:])):
                findings.fault(
                    number,
                    None,
                    f"The row has {len(row)} cells, but the header has {width}. "
                    "A cell that contains the separator must be in quotation marks.",
                )


def _check_short_rows(grid: Grid, body: Body, header: Header, findings: Findings) -> None:
    """A row may leave out its last cells, unless they hold figures: then one missing earlier would shift an amount."""
    width = len(grid.rows[header.index])
    totals = {body.numbers[index] for index in body.totals}
    short = [number for number in body.numbers if len(grid.rows[number - 1]) < width and number not in totals]
    if not short:
        return
    figures = [heading.position for heading in header.headings.values() if heading.column.type in NUMERIC]
    figures += [at for at in header.others if figures and any(_FIGURE.fullmatch(row[at]) for row in body.rows)]
    needed = max(figures, default=-1) + 1
    for number in short:
        if (length := len(grid.rows[number - 1])) < needed:
            message = f"The row has only {length} of the header's {width} cells, so its figures may be out of place."
            findings.fault(number, None, message)
