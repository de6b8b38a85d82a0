"""Tables for people. A view builds a `Table`; `{% table %}` shows, sorts, filters, pages and exports it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header

from core.rules.money import Amount, weight_text
from core.tables import write_csv, write_xlsx

PAGE_SIZE = 100
MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
    "pdf": "application/pdf",
    "zip": "application/zip",
}


@dataclass(frozen=True)
class Link:
    value: "Cell"
    url: str


@dataclass(frozen=True)
class Badge:
    value: str
    tone: str = "plain"
    """plain, good, warn, bad or live."""


@dataclass(frozen=True)
class Exact:
    """A time shown to the microsecond, where the order of arrival matters."""

    value: datetime


Cell = str | int | Decimal | Fraction | Amount | date | datetime | Link | Badge | Exact | None


@dataclass(frozen=True)
class Table:
    name: str
    """A slug, unique on its page: it names the query parameters and the download."""
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    empty: str = "Nothing yet."
    total: Sequence[Cell] | None = None
    downloadable: bool = True

    def arranged(self, *, search: str, sort: int | None, descending: bool) -> Sequence[Sequence[Cell]]:
        rows = self.rows
        if search := search.strip().casefold():
            rows = [row for row in rows if any(search in str(bare(cell) or "").casefold() for cell in row)]
        if sort is not None:
            rows = sorted(rows, key=lambda row: _order(bare(row[sort])), reverse=descending)
        return rows

    def file(self, extension: str) -> bytes:
        rows = [[_for_file(bare(cell)) for cell in row] for row in self.rows]
        if extension == "csv":
            return write_csv(self.header, rows)
        return write_xlsx({self.name[:31]: (self.header, rows)})


def bare(cell: Cell) -> Any:
    """A cell's value without its decoration."""
    return bare(cell.value) if isinstance(cell, Link | Badge | Exact) else cell


def is_figure(cell: Cell) -> bool:
    return isinstance(bare(cell), int | Decimal | Fraction | Amount) and not isinstance(bare(cell), bool)


def download(content: bytes, filename: str) -> HttpResponse:
    response = HttpResponse(content, content_type=MEDIA_TYPES[filename.rpartition(".")[2]])
    response["Content-Disposition"] = content_disposition_header(True, " ".join(filename.split())) or ""
    return response


def _for_file(value: Any) -> Any:
    if isinstance(value, Fraction):
        return Decimal(weight_text(value))
    return timezone.localtime(value) if isinstance(value, datetime) else value


def _order(value: Any) -> tuple[int, Any]:
    if isinstance(value, Amount):
        return 1, value.minor
    if isinstance(value, int | Decimal | Fraction):
        return 1, value
    if isinstance(value, datetime):
        return 2, value
    return (3, str(value).casefold()) if value else (0, 0)
