"""What an ods sheet shows that calamine leaves out: errors and currencies."""

import io
import re
import zipfile
from typing import Any
from xml.parsers import expat

from core.rules.typed import CURRENCY_MARKS
from core.tables.grid import ERROR_CELL, Priced
from core.tables.limits import MEGABYTE


def add_details(data: bytes, sheet: str, rows: list[list[Any]], currency: str) -> None:
    telling = re.compile(rb'value-type="error"|office:currency="(?!%b")' % currency.encode())
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        with archive.open("content.xml") as part:  # walking the XML is slow, and most sheets have nothing to add
            piece = b""
            while not telling.search(piece):
                if not (more := part.read(4 * MEGABYTE)):
                    return
                piece = piece[-100:] + more
        parser = expat.ParserCreate()
        parser.StartElementHandler = _Walk(sheet, rows, currency).enter
        with archive.open("content.xml") as part:
            parser.ParseFile(part)


class _Walk:
    """Cells have no address in ods: their place follows from counting them and their repeats."""

    def __init__(self, sheet: str, rows: list[list[Any]], currency: str) -> None:
        self.sheet, self.rows, self.currency = sheet, rows, currency
        self.inside = False
        self.top = self.bottom = self.column = 0

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.inside, self.bottom = attributes.get("table:name") == self.sheet, 0
        elif self.inside and tag == "table:table-row":
            self.top, self.column = self.bottom, 0
            self.bottom += int(attributes.get("table:number-rows-repeated", 1))
        elif self.inside and tag in ("table:table-cell", "table:covered-table-cell"):
            left = self.column
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            mark = attributes.get("office:currency", self.currency).lower()
            error = attributes.get("calcext:value-type") == "error"
            if error or self.currency not in CURRENCY_MARKS.get(mark, ()):
                for row in self.rows[self.top : self.bottom]:
                    row[left : self.column] = [
                        ERROR_CELL if error else Priced(cell, mark) for cell in row[left : self.column]
                    ]
