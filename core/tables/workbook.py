"""Workbooks (xlsx, xls, ods): checks their size, has them unpacked, and picks the sheet."""

import io
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any

from core.errors import Refused
from core.rules.typed import quote
from core.tables import limits, ods_details, xlsx_details
from core.tables.formats import apply_format, format_meaning
from core.tables.grid import ERROR_CELL, Grid, Unreadable
from core.tables.headers import best_header, has_header
from core.tables.layout import Layout
from core.tables.reading import Findings

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PROCESS = Path(__file__).with_name("workbook_process.py")
_REFUSALS = {
    # calamine gives one error for an ods file that is damaged and for one that spans too many cells.
    "damaged": "The file is damaged, is not a workbook, or has a sheet that is far too large. "
    "Open it in a spreadsheet, and save the table again as xlsx or CSV.",
    "password": "The workbook is protected by a password. Save a copy without one.",
    "too large": f"The workbook is too large. {limits.TOO_MANY_CELLS} Delete stray cells far from the table, "
    "or save the sheet on its own.",
}
_MERGED = Unreadable("The cell is merged with the one above. Unmerge them, and give each row its own value.")

Merge = tuple[tuple[int, int], tuple[int, int]]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def read_workbook(data: bytes, layout: Layout, wanted: str | None, currency: str, findings: Findings) -> Grid:
    kind = _kind(data)
    outcome, sheets = _unpack(data, wanted or "")
    if outcome == "no such sheet":
        findings.choices["sheet"] = [(name, name) for name in sheets]
        raise Refused(f"The workbook has no sheet {quote(wanted or '')}. It has {', '.join(map(quote, sheets))}.")
    if outcome != "sheets":
        raise Refused(_REFUSALS[outcome])
    name = _choose({name: rows for name, (rows, *_) in sheets.items()}, layout, findings)
    findings.notes.append(f"Read as an {kind} workbook, from the sheet {quote(name)}.")
    if others := [quote(other) for other in sheets if other != name]:
        findings.notes.append(f"Sheets not read, as they have no such table: {', '.join(others)}.")
    rows, merges, details = sheets[name]
    _mark_merged(rows, merges)
    try:
        if kind == "xlsx":
            xlsx_details.add_details(data, name, rows, currency, findings)
        elif kind == "ods":
            ods_details.add_details(data, name, rows, currency)
        else:
            _add_xls_details(rows, details, currency)
    except Exception as error:  # zipfile, zlib and the XML parsers each have their own errors
        raise Refused(_REFUSALS["damaged"]) from error
    return Grid(rows)


def _kind(data: bytes) -> str:
    if data.startswith(_COMPOUND):
        return "xls"
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = {part.filename: part.file_size for part in archive.infolist()}
    except Exception as error:
        raise Refused(_REFUSALS["damaged"]) from error
    if sum(parts.values()) > limits.MAX_UNPACKED_BYTES:
        raise Refused(f"The workbook unpacks to more than {limits.MAX_UNPACKED_BYTES // limits.MEGABYTE} MB.")
    for part, kind in (("xl/workbook.xml", "xlsx"), ("content.xml", "ods")):
        if part in parts:
            return kind
    raise Refused("The file is an archive, or a kind of workbook that is not read. Save the table as xlsx or CSV.")


def _unpack(data: bytes, wanted: str) -> tuple[str, Any]:
    bounds = limits.WORKBOOK_MEMORY, limits.MAX_ROWS, limits.MAX_CELLS
    try:
        process = subprocess.run(
            [sys.executable, "-P", _PROCESS, *map(str, bounds)],
            input=pickle.dumps((data, wanted, data.startswith(_COMPOUND))),
            capture_output=True,
            timeout=limits.WORKBOOK_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise Refused(f"The workbook took more than {limits.WORKBOOK_SECONDS} seconds to open.") from None
    if process.returncode:
        return "too large" if b"memory" in process.stderr.lower() else "damaged", None
    return pickle.loads(process.stdout)


def _choose(sheets: dict[str, list[list[Any]]], layout: Layout, findings: Findings) -> str:
    if not sheets:
        raise Refused("The workbook has no visible sheet.")
    fitting = [name for name, rows in sheets.items() if has_header(rows, layout)]
    if len(fitting) > 1:
        findings.choices["sheet"] = [(name, name) for name in fitting]
        raise Refused(f"Several sheets have such a table: {', '.join(map(quote, fitting))}. Choose one (--sheet).")
    return fitting[0] if fitting else max(sheets, key=lambda name: best_header(sheets[name], layout)[1])


def _add_xls_details(rows: list[list[Any]], details: dict[str | None, list[tuple[int, int]]], currency: str) -> None:
    for code, places in details.items():
        if code is None:
            for row, column in places:
                rows[row][column] = ERROR_CELL
        elif meaning := format_meaning(code, currency):
            for place in places:
                apply_format(rows, place, meaning)


def _mark_merged(rows: list[list[Any]], merges: list[Merge]) -> None:
    """A value merged down over several rows is stored in the first alone; the others must not pass for empty."""
    budget = limits.MAX_CELLS  # merges overlap only in a damaged file
    for (top, left), (bottom, _) in merges:
        if top < len(rows) and left < len(rows[top]) and rows[top][left] != "":
            covered = rows[top + 1 : bottom + 1]
            if (budget := budget - len(covered)) < 0:
                raise Refused(_REFUSALS["damaged"])
            for row in covered:
                if row.count("") < len(row):
                    row[left] = _MERGED
