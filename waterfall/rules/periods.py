"""Capped periods: the defaults that share one limit on assessments."""

from calendar import monthrange
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from core.business_days import add_business_days
from members.rules.rulebook import Rulebook


@dataclass(frozen=True, slots=True)
class Period:
    """It includes both its ends."""

    start: date
    end: date
    latest_end: date

    def __contains__(self, day: date) -> bool:
        return self.start <= day <= self.end


def capped_periods(defaults: Iterable[tuple[date, Rulebook]]) -> list[Period]:
    """A default starts a period, or restarts the running one up to its latest end."""
    periods: list[Period] = []
    for day, rulebook in sorted(defaults, key=lambda default: default[0]):
        end = add_business_days(day, rulebook.capped_days)
        if periods and day in periods[-1]:
            running = periods.pop()
        else:
            running = Period(day, day, _add_months(day, rulebook.capped_months))
        periods.append(Period(running.start, min(max(end, running.end), running.latest_end), running.latest_end))
    return periods


def _add_months(day: date, count: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + count, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
