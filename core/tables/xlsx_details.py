"""What an xlsx sheet shows that calamine leaves out: errors, uncalculated formulas, currencies and leading zeros."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from core.tables.formats import apply_format, format_meaning
from core.tables.grid import ERROR_CELL, Unreadable
from core.tables.limits import MAX_CELLS, MAX_ROWS, MEGABYTE
from core.tables.reading import Findings

_UNCALCULATED = Unreadable(
    "The cell has a formula with no stored result. Open the workbook in a spreadsheet, recalculate it and save it."
)
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]{1,3})([0-9]{1,7})["']""")
_ERROR_TYPE = re.compile(rb"""t=["']e["']""")
_FORMULA = re.compile(rb"<f(?:\s[^<>]*)?(?:/>|(?<!/)>[^<]*</f>)\s*(?:<v>([^<]*)</v>)?")
_HIDDEN_ROW = re.compile(rb'<row [^<>]*hidden="(?:1|true)"')


def add_details(data: bytes, sheet: str, rows: list[list[Any]], currency: str, findings: Findings) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        workbook = _part(archive, "xl/workbook.xml")
        # A program that writes formulas without calculating them stores 0, and asks for a calculation on opening.
        stale = any(calc.get("fullCalcOnLoad") in ("1", "true") for calc in workbook.iterfind("{*}calcPr"))
        styles = _telling_styles(archive, currency)
        styled = re.compile(rb' s="(%b)"' % b"|".join(styles))
        hidden = 0
        for xml in _pieces(archive, _sheet_path(archive, workbook, sheet)):
            for match in styled.finditer(xml) if styles else ():
                apply_format(rows, _place(_cell_tag(xml, match)), styles[match[1]])
            for match in _ERROR_TYPE.finditer(xml):
                _put(rows, _place(_cell_tag(xml, match)), ERROR_CELL)
            for match in _FORMULA.finditer(xml):
                if not match[1] or (stale and match[1] == b"0"):
                    tag = _cell_tag(xml, match, before=True)
                    if b't="str"' not in tag:  # a formula may well give empty text
                        _put(rows, _place(tag), _UNCALCULATED)
            hidden += len(_HIDDEN_ROW.findall(xml)) if b"hidden=" in xml else 0
    if hidden:
        findings.notes.append(f"Hidden or filtered rows are read like the others. The sheet has {hidden:,}.")


def _part(archive: zipfile.ZipFile, path: str) -> ElementTree.Element:
    if archive.getinfo(path).file_size > 20 * MEGABYTE:
        raise ValueError(f"{path} is larger than any spreadsheet makes it")
    return ElementTree.fromstring(archive.read(path))


def _sheet_path(archive: zipfile.ZipFile, workbook: ElementTree.Element, name: str) -> str:
    sheet = next(sheet for sheet in workbook.iterfind("{*}sheets/{*}sheet") if sheet.get("name") == name)
    link = next(value for key, value in sheet.items() if key.endswith("}id"))
    target = next(each for each in _part(archive, "xl/_rels/workbook.xml.rels") if each.get("Id") == link)
    path = target.attrib["Target"]
    return path[1:] if path.startswith("/") else "xl/" + path.removeprefix("xl/")


def _telling_styles(archive: zipfile.ZipFile, currency: str) -> dict[bytes, str | int]:
    """By style number: the mark of an unexpected currency, or the width to which zeros pad a number."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = _part(archive, "xl/styles.xml")
    meanings = {
        each.get("numFmtId"): meaning
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if (meaning := format_meaning(each.get("formatCode", ""), currency))
    }
    formats = (style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % index: meanings[key] for index, key in enumerate(formats) if key in meanings}


def _pieces(archive: zipfile.ZipFile, path: str) -> Iterator[bytes]:
    """The sheet's XML, cut between rows."""
    rest = b""
    with archive.open(path) as part:
        while more := part.read(4 * MEGABYTE):
            whole, _, rest = (rest + more).rpartition(b"</row>")
            yield whole
            if len(rest) > 8 * MEGABYTE:
                rest = b""
    yield rest


def _cell_tag(xml: bytes, match: re.Match[bytes], *, before: bool = False) -> bytes:
    """The opening tag of the cell that the match is in or, with `before`, follows. Empty if there is none."""
    start = xml.rfind(b"<", max(match.start() - 300, 0), match.start())
    tag = xml[start : start + 300].partition(b">")[0] if start >= 0 else b""
    return tag if tag.startswith(b"<c ") and (before or start + len(tag) >= match.end()) else b""


def _place(tag: bytes) -> tuple[int, int] | None:
    reference = _REFERENCE.search(tag)
    if not reference:
        return None
    column = 0
    for letter in reference[1]:
        column = column * 26 + letter - ord("A") + 1
    return int(reference[2]) - 1, column - 1


def _put(rows: list[list[Any]], place: tuple[int, int] | None, cell: Unreadable) -> None:
    if not place or not rows or place[1] >= len(rows[0]):  # a column with no values has no heading either
        return
    row, column = place
    if row >= MAX_ROWS or row * len(rows[0]) > MAX_CELLS:
        raise ValueError("A formula lies far outside the table")
    rows.extend([""] * len(rows[0]) for _ in range(row + 1 - len(rows)))
    rows[row][column] = cell
