"""CSV and TSV: finds the encoding and the separator, and splits the file into cells."""

import codecs
import csv
import io
import re
from contextlib import suppress
from itertools import islice

from core.errors import Refused
from core.rules.typed import quote
from core.tables import limits
from core.tables.grid import Grid
from core.tables.guard import unguard
from core.tables.headers import best_header
from core.tables.layout import Layout
from core.tables.reading import Findings

SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "vertical bars"}

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
# UTF-8 letters among other bytes, or whole words outside ASCII: Windows-1252 would turn these into nonsense.
_NOT_WESTERN = re.compile(rb"[\xc3-\xc5][\x80-\x9f\xa1-\xbf]|\xe2\x82\xac|[\xa1-\xff]{5}")
_ACCENTED_WORD = re.compile(r"\w{0,20}[^\x00-\x7f]\w{0,20}")
_DECLARED = re.compile(r'"?sep=([,;\t|])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_OTHER_FORMAT = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:%PDF|\x89PNG|\x1f\x8b|<\?xml|<html|<!doctype|<table)", re.I)
_SAMPLE = 200_000  # characters in which the header is looked for
_SAVE_AGAIN = 'Save it as "CSV UTF-8" or as an Excel workbook (xlsx).'


def read_delimited(data: bytes, layout: Layout, findings: Findings) -> Grid:
    if _OTHER_FORMAT.match(data[:1000]):
        raise Refused(f"The file is neither CSV nor a workbook, whatever its name says. {_SAVE_AGAIN}")
    text, encoding = _decode(data)
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if declared := _DECLARED.match(text):  # Excel hides this line, so it has no row number
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _fit(text[:_SAMPLE], candidate, layout))
    findings.notes.append(f"Read as text in {encoding}, separated by {SEPARATORS[separator]}.")
    if encoding == "Windows-1252" and (word := _ACCENTED_WORD.search(text[:_SAMPLE])):
        findings.notes.append(f"The file does not state its encoding. If {quote(word[0])} looks wrong: {_SAVE_AGAIN}")
    rows = _split(text, separator)
    if "'" in text or '="' in text:
        rows = [[unguard(cell) if cell.startswith(("'", "=")) else cell for cell in row] for row in rows]
    return Grid(rows, separator)


def _decode(data: bytes) -> tuple[str, str]:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data[:2000])
    try:
        return data.decode(encoding or "UTF-8"), encoding or "UTF-8"
    except UnicodeDecodeError:
        if not encoding and not _NOT_WESTERN.search(data):
            with suppress(UnicodeDecodeError):
                return data.decode("Windows-1252"), "Windows-1252"
    raise Refused(f"The file is damaged, is not text, or has an unknown or mixed encoding. {_SAVE_AGAIN}")


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) * 4 <= len(start):
        return None
    return "UTF-16-LE" if odd > even else "UTF-16-BE"


def _fit(sample: str, separator: str, layout: Layout) -> tuple[int, int]:
    """The separator is the one that reveals the header: counting marks would be misled by decimal commas."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
        rows.extend(islice(reader, limits.HEADER_WITHIN))
    index, matched = best_header(rows, layout)
    return matched, len(rows[index]) if rows else 0


def _split(text: str, separator: str) -> list[list[str]]:
    if text.count(separator) > limits.MAX_CELLS:
        raise Refused(limits.TOO_MANY_CELLS)
    # A StringIO would hold four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8", newline="")
    rows: list[list[str]] = []
    try:
        # Strict, because otherwise `"1"5` is 15 and an unclosed quote swallows the rows after it.
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            rows.append(row)
            if len(rows) > limits.MAX_ROWS:
                raise Refused(limits.TOO_MANY_CELLS)
    except csv.Error:
        raise Refused(
            f"Row {len(rows) + 1} has a quotation mark that is not closed, text after a closing one, "
            "or a cell that is far too long."
        ) from None
    return rows
