from functools import partial

import pytest

from dmc import walls
from sales.models import Offer
from sales.services import quoting
from tests.sales.support import ask, quote
from tests.support.races import meeting_after, switch_off_locks, together


@pytest.mark.parametrize(("locked", "stored"), [(True, 1), (False, 2)])
def test_two_traders_of_one_firm_at_once_place_one_quote_but_only_under_the_lock(
    transactional_db, cast, monkeypatch, locked, stored
):
    sale, colleague = ask(cast, cast.case.portfolios.get()), cast.person("second", "Alder", "bidder")
    meeting_after(monkeypatch, walls, "admit_bidder")
    if not locked:
        switch_off_locks(monkeypatch, quoting)
    together(*(partial(quote, cast, person, sale, "-1") for person in (cast.alder, colleague)))
    assert Offer.objects.count() == stored
