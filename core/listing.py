"""Tables for people. A view builds a `Table`; `{% table %}` shows, sorts, filters, pages and exports it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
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


class Stored(Sequence[Sequence[Cell]]):
    """The rows of an ordered query. A page reads only its own; a filter, a sort or a download reads them all."""

    def __init__(self, found: QuerySet[Any, Any], row: Callable[[Any], Sequence[Cell]]) -> None:
        self.found, self.row = found, row

    @cached_property
    def _length(self) -> int:
        return self.found.count()

    @cached_property
    def _all(self) -> list[Sequence[Cell]]:
        return list(map(self.row, self.found))

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Sequence[Cell]]:
        return iter(self._all)

    def __getitem__(self, index: Any) -> Any:
        return list(map(self.row, self.found[index])) if isinstance(index, slice) else self._all[index]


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
        header, rows = self.sheet()
        return write_csv(header, rows) if extension == "csv" else write_xlsx({self.name: (header, rows)})

    def sheet(self) -> tuple[list[str], list[Sequence[Any]]]:
        """The header and rows for a file. A bare number or time there has no unit, so the headings state it."""
        columns = [[_for_file(bare(row[index])) for row in self.rows] for index in range(len(self.header))]
        named: list[tuple[str, list[Any]]] = []
        for heading, cells in zip(self.header, columns, strict=True):
            codes = [cell.currency if isinstance(cell, Amount) else None for cell in cells]
            units = set(filter(None, codes))
            if any(isinstance(cell, datetime) for cell in cells):
                units = units or {timezone.get_current_timezone_name()}
            unit = min(units) if len(units) == 1 else ""
            named.append((heading if unit in heading else f"{heading} ({unit})", cells))
            if len(units) > 1 and not any(_names_currencies(other, codes) for other in columns):
                named.append((f"{heading} currency", codes))
        return [heading for heading, _ in named], list(zip(*(cells for _, cells in named), strict=True))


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


def _names_currencies(cells: list[Any], codes: list[str | None]) -> bool:
    return all(code in (None, cell) for cell, code in zip(cells, codes, strict=True))


def _order(value: Any) -> tuple[int, Any]:
    if isinstance(value, Amount):
        return 1, value.minor
    if isinstance(value, int | Decimal | Fraction):
        return 1, value
    if isinstance(value, datetime):
        return 2, value
    return (3, str(value).casefold()) if value else (0, 0)
