"""Matches the names in a file to firms and segments, and collects a fault for each that it cannot."""

import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from core.models import Book
from core.tables import Fault, Reading, Row
from core.tables.limits import MAX_FAULTS
from members.models import Firm, Group
from members.rules.segments import EVERY_GROUP, segment_name


def all_faults(reading: Reading, unmatched: Iterable[Fault]) -> list[Fault]:
    """The reader's faults and ours, by row. A file without rows is one too: it could only wipe what is stored."""
    if not reading.rows and not reading.faults:
        return [Fault(None, None, "The file has a header, but no rows below it.")]
    ours = list(unmatched)
    more = [Fault(None, None, f"{len(ours) - MAX_FAULTS:,} more faults are not listed.")] if ours[MAX_FAULTS:] else []
    return sorted([*reading.faults, *ours[:MAX_FAULTS], *more], key=lambda fault: fault.row or 0)


class Directory:
    def __init__(self, book: Book | None, *, clients: bool = False) -> None:
        """Invented firms are known only in a drill's book."""
        found = Firm.objects.all() if clients else Firm.objects.filter(clears_through=None)
        firms = list(found if book and book.is_drill else found.filter(invented=False))
        names = [firm.name.casefold() for firm in firms]
        repeated = {
            name for name, following in zip(sorted(names), sorted(names)[1:], strict=False) if name == following
        }
        self._firms = {name: firm for name, firm in zip(names, firms, strict=True) if name not in repeated}
        self._firms |= {firm.key.casefold(): firm for firm in firms}
        self._groups = {code.casefold(): code for code in Group.objects.values_list("code", flat=True)}
        self.faults: list[Fault] = []

    def fault(self, row: Row, column: str | None, message: str) -> None:
        self.faults.append(Fault(row.number, column, message))

    def firm(self, row: Row, column: str = "member") -> Firm | None:
        if firm := self._firms.get(row[column].casefold()):
            return firm
        close = get_close_matches(row[column].casefold(), self._firms, n=1) if len(self.faults) < 50 else []
        hint = f"Did you mean {self._firms[close[0]].key}?" if close else "Import it with the members first."
        self.fault(row, column, f"There is no member {row[column]}. {hint}")
        return None

    def segment(self, row: Row) -> str | None:
        """The group's cell may hold the whole segment, which the bucket's may then repeat."""
        group, _, bucket = row["group"].partition("/")
        if bucket and row["bucket"] and segment_name(group, bucket) != segment_name(group, row["bucket"]):
            self.fault(row, "bucket", f"The bucket is {row['bucket']}, but the group's cell says {row['group']}.")
            return None
        return self._segment(row, "group", f"{group}/{bucket or row['bucket']}")

    def scopes(self, row: Row, column: str) -> list[str]:
        """A cell that lists groups and segments."""
        if row[column].casefold() in ("all", EVERY_GROUP):
            return [EVERY_GROUP]
        if row[column].casefold() == "none":
            return []
        found = (self._segment(row, column, part) for part in re.split(r"[;,|]", row[column]) if part.strip())
        return sorted({segment for segment in found if segment})

    def by_firm_and_segment(self, rows: Iterable[Row]) -> Iterator[tuple[Firm, str, Row]]:
        """The rows that match. A code in one row and a name in another may still be one member twice."""
        seen: dict[tuple[str, str], int] = {}
        for row in rows:
            firm, segment = self.firm(row), self.segment(row)
            if firm and segment:
                first = seen.setdefault((firm.key, segment), row.number)
                if first == row.number:
                    yield firm, segment, row
                else:
                    self.fault(row, None, f"{firm.name} in {segment} is also in row {first}.")

    def _segment(self, row: Row, column: str, text: str) -> str | None:
        group, _, bucket = text.partition("/")
        if code := self._groups.get(group.strip().casefold()):
            return segment_name(code, bucket)
        known = ", ".join(self._groups.values())
        self.fault(row, column, f"There is no group {group.strip()}. Use one of {known}, or add it under Figures.")
        return None
