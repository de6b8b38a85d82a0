from datetime import date

from core.business_days import add_business_days


def test_easter_and_its_weekend_are_skipped_both_ways():
    thursday, tuesday = date(2027, 3, 25), date(2027, 3, 30)
    assert (add_business_days(thursday, 1), add_business_days(tuesday, -1)) == (tuesday, thursday)
