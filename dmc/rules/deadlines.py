"""The dates of a term and of its assignment phase (DMC Rules 1.3, 2.4, 2.6 and 2.8). A deadline includes its day."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta

from core.business_days import add_business_days

DAY = timedelta(days=1)
PHASE_MONTHS = 6
RESIGNATION_NOTICE = timedelta(days=30)
REMOVAL_NOTICE = timedelta(days=5)
MEETING_NOTICE = timedelta(hours=2)


@dataclass(frozen=True, slots=True)
class Calendar:
    announce_by: date
    volunteer_by: date
    appoint_by: date
    tell_volunteers_by: date
    second_call_by: date
    select_by: date
    nominate_by: date


def add_months(day: date, count: int) -> date:
    """The same day of the month, or the month's last if it has no such day."""
    year, month = divmod(day.year * 12 + day.month - 1 + count, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def phase_start(term_start: date) -> date:
    return add_months(term_start, -PHASE_MONTHS)


def term_end(term_start: date) -> date:
    return add_months(term_start, 12) - DAY


def calendar(phase_starts_on: date, term_starts_on: date) -> Calendar:
    """A new committee may have a short phase. No deadline then falls after the term's start."""
    deadlines = (
        add_months(phase_starts_on, -1),
        add_business_days(phase_starts_on - DAY, 1),
        add_business_days(phase_starts_on, 10),
        add_months(phase_starts_on, 1),
        phase_starts_on + timedelta(weeks=6),
        add_months(phase_starts_on, 3),
        add_months(phase_starts_on, 3),
    )
    return Calendar(*(min(day, term_starts_on) for day in deadlines))


def confirm_by(told_on: date) -> date:
    """To confirm an appointment, or to show the exemption."""
    return add_business_days(told_on, 10)


def answer_second_call_by(asked_on: date) -> date:
    return asked_on + timedelta(weeks=2)


def nominate_again_by(rejected_on: date) -> date:
    return add_business_days(rejected_on, 5)


def earliest_substitution(asked_on: date) -> date:
    return add_months(asked_on, 1)


def remind_from(deadline: date) -> date:
    return add_business_days(deadline, -2)
