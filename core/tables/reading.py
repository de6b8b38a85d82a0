"""What came of reading a table."""

from dataclasses import dataclass, field
from typing import Any

from core.tables.limits import MAX_FAULTS


@dataclass(slots=True)
class Row:
    number: int  # as in the user's spreadsheet
    values: dict[str, Any]
    extra: dict[str, str] = field(default_factory=dict)

    def __getitem__(self, column: str) -> Any:
        return self.values[column]


@dataclass(frozen=True)
class Fault:
    row: int | None
    column: str | None
    message: str

    def __str__(self) -> str:
        parts = (f"row {self.row}" if self.row else "", f"column {self.column}" if self.column else "")
        place = ", ".join(filter(None, parts))
        return f"{place[0].upper()}{place[1:]}: {self.message}" if place else self.message


@dataclass
class Reading:
    """With any fault, `rows` and `totals` cover only the sound rows: show them, but import nothing."""

    rows: list[Row] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list, kw_only=True)  # an import's doubts about sound rows
    choices: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    totals: dict[str, int] = field(default_factory=dict)


class Findings:
    """Gathers faults, notes and open choices while a table is read, in bounded memory."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self.choices: dict[str, list[tuple[str, str]]] = {}
        self.spoilt: set[int | None] = set()  # the rows with a fault
        self._faults: list[Fault] = []
        self._count = 0

    def fault(self, row: int | None, column: str | None, message: str) -> None:
        self.spoilt.add(row)
        self._count += 1
        self._faults.append(Fault(row, column, message))
        if len(self._faults) > 10 * MAX_FAULTS:
            self._faults = self._first_faults()

    def reading(self, rows: list[Row], totals: dict[str, int]) -> Reading:
        faults = self._first_faults()
        if more := self._count - len(faults):
            faults.append(Fault(None, None, f"Only the first {MAX_FAULTS} faults are listed; {more:,} more follow."))
        return Reading(rows, faults, self.notes, self.choices, totals)

    def _first_faults(self) -> list[Fault]:
        return sorted(self._faults, key=lambda fault: fault.row or 0)[:MAX_FAULTS]
