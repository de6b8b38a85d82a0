from dataclasses import replace

import pytest

from auctions.rules.obligations import Activity, Obligation, obligations
from members.rules.rulebook import read_rulebook


def obligation(activity, *others):
    return obligations([activity, *others], read_rulebook({}, "EUR"))[activity.member]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"defaulted": True}, "In default."),
        ({"licensed": False}, "Not licensed for the segment."),
        ({"trades": 0}, "No trade in the segment in the three months before the default."),
        ({"capable": False}, "Not able to process the segment's products."),
    ],
)
def test_a_member_that_need_not_bid_is_given_the_reason(change, reason):
    assert obligation(replace(Activity("A", 5, 1, 1), **change)) == Obligation(False, False, 0, reason)


def test_a_releasable_member_stays_mandatory_until_staff_decide():
    found = obligation(Activity("A", 1, 100, 100))
    assert (found.mandatory, found.releasable, found.minimum) == (True, True, 1)
    assert found.release_reason == "May be released: 1 trade, fewer than 10."


def test_shares_are_of_the_totals_of_all_members_mandatory_or_not():
    found = obligation(Activity("A", 10, 4, 3), Activity("B", 0, 996, 997))
    assert found.release_reason == "May be released: 0.4% of all margin and 0.3% of all notional, both under 0.5%."


def test_a_share_exactly_at_the_limit_is_not_under_it():
    assert not obligation(Activity("A", 10, 5, 1), Activity("B", 10, 995, 999)).releasable


def test_a_share_just_under_the_limit_does_not_read_as_the_limit():
    found = obligation(Activity("A", 10, 4_999_999, 0), Activity("B", 10, 995_000_001, 1))
    assert "0.4999% of all margin and 0% of all notional" in found.release_reason


def test_nobody_is_under_a_share_of_nothing():
    assert not obligation(Activity("A", 10)).releasable
