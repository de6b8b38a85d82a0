"""What a file would change, in a form that a worker can store and a page can show later."""

from dataclasses import astuple, dataclass, replace
from typing import Any

from core.listing import Badge, Cell, Table
from core.rules.money import Amount
from core.tables import Fault, Reading

STORED_CHANGES = 1000
NEW, CHANGED, SAME, DROPPED = Badge("New", "good"), Badge("Changed", "warn"), Badge("Same"), Badge("Dropped", "bad")


@dataclass(frozen=True)
class Report:
    reading: Reading
    """With every fault, the reader's and the import's own."""
    rows: int
    counts: dict[str, int]
    """How many rows are new, changed, the same or dropped."""
    changes: Table

    @classmethod
    def failed(cls, message: str) -> "Report":
        return cls(Reading(faults=[Fault(None, None, message)]), 0, {}, Table("changes", [], []))

    def stored(self) -> dict[str, Any]:
        """It keeps only so many rows, so those that change something come first."""
        first = sorted(self.changes.rows, key=lambda row: row[0] == SAME)[:STORED_CHANGES]
        return {
            "reading": vars(replace(self.reading, rows=[])) | {"faults": list(map(astuple, self.reading.faults))},
            "rows": self.rows,
            "counts": list(self.counts.items()),
            "header": list(self.changes.header),
            "changes": [list(map(_stored, row)) for row in first],
        }

    @classmethod
    def restored(cls, stored: dict[str, Any]) -> "Report":
        reading = Reading(**stored["reading"] | {"faults": [Fault(*each) for each in stored["reading"]["faults"]]})
        changes = Table("changes", stored["header"], [list(map(_restored, row)) for row in stored["changes"]])
        return cls(reading, stored["rows"], dict(stored["counts"]), changes)

    @property
    def left_out(self) -> int:
        return sum(self.counts.values()) - len(self.changes.rows)


def _stored(cell: Cell) -> Any:
    if isinstance(cell, Amount):
        return cell._asdict()
    return vars(cell) if isinstance(cell, Badge) else cell


def _restored(value: Any) -> Cell:
    if isinstance(value, dict):
        return Badge(**value) if "tone" in value else Amount(**value)
    return value
