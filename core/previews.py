"""What every page that takes a table shows: its columns, how the file was read, and its faults."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse

from core import listing
from core.listing import Table
from core.tables import Fault, Layout, Options, Reading


def options_of(request: HttpRequest) -> Options:
    """The user's answers where a file can be read two ways. They travel in the address."""
    decimal, dates = request.GET.get("decimal"), request.GET.get("dates")
    chosen: dict[str, Any] = {
        "decimal": decimal if decimal in ("point", "comma") else None,
        "dates": dates if dates in ("dmy", "mdy") else None,
        "sheet": request.GET.get("sheet", "").replace("\0", "")[:200] or None,
    }
    return Options(**chosen)


@dataclass(frozen=True)
class Columns(Table):
    """For `core/upload.html`, which also hands over `blank` as a workbook."""

    blank: Table | None = None


def columns(layout: Layout) -> Table:
    rows = [[c.name, "Required" if c.required else "Optional", c.help, c.example] for c in layout.columns]
    return Columns("columns", ["Column", "Need", "Meaning", "Example"], rows, downloadable=False, blank=_blank(layout))


def template(layout: Layout) -> HttpResponse:
    blank = _blank(layout)
    return listing.download(blank.file("csv"), f"{blank.name}.csv")


def _blank(layout: Layout) -> Table:
    return Table(f"{layout.name}-template", [c.name for c in layout.columns], [[c.example for c in layout.columns]])


def context(request: HttpRequest, reading: Reading, faults: Sequence[Fault]) -> dict[str, Any]:
    """For `core/reading.html`."""
    rows: list[list[listing.Cell]] = [[fault.row, fault.column, fault.message] for fault in faults]
    return {
        "reading": reading,
        "faults": Table("faults", ["Row", "Column", "What is wrong"], rows) if rows else None,
        "answered": [(key, request.GET[key]) for key in ("decimal", "dates", "sheet") if key in request.GET],
    }
