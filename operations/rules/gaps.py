"""What a set of periods leaves uncovered."""

from collections.abc import Iterable
from datetime import datetime

Period = tuple[datetime, datetime]


def gaps(covered: Iterable[Period], *, start: datetime, end: datetime) -> list[Period]:
    """The parts of `start` to `end` that lie in no period, in order."""
    found, reached = [], start
    for first, last in sorted(covered):
        if reached < min(first, end):
            found.append((reached, min(first, end)))
        reached = max(reached, last)
    return [*found, (reached, end)] if reached < end else found
