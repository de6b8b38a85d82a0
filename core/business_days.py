"""Business days, on the ECB's calendar."""

from datetime import date, timedelta

import holidays

_CLOSED = holidays.financial_holidays("XECB")


def is_business_day(day: date) -> bool:
    return day.weekday() < 5 and day not in _CLOSED


def add_business_days(day: date, count: int) -> date:
    """The `count`th business day after `day`, or before it if negative."""
    step = timedelta(days=1 if count > 0 else -1)
    for _ in range(abs(count)):
        day += step
        while not is_business_day(day):
            day += step
    return day
