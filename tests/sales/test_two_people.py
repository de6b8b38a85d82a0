"""A firm that wants two people on each bid gets them on each quote too."""

from datetime import timedelta

import pytest

from members.models import Firm, Role
from sales.models import Offer, PendingQuote
from tests.sales.support import BUND, ask, bonds, default_in, pick

JSON = "application/json"


@pytest.fixture
def colleague(cast):
    Firm.objects.filter(key="Alder").update(bids_need_second_person=True)
    return cast.browser(cast.person("colleague", "Alder", Role.BIDDER))


def test_a_quote_counts_once_a_colleague_confirms_it(cast, colleague):
    portfolio = default_in(cast, "CASH", ["C1,Ash AG,Buy,5000"], value=100_000)
    sale, alder = ask(cast, portfolio, pick("Ash AG", settlement="20")), cast.browser(cast.alder)
    for key in ("first", "again"):
        page = alder.post(f"{sale.address}bids/", {"price-1": "19.1250", "key": key}, follow=True).text
    assert ("NOT placed yet" in page, "Confirm and place" in page, Offer.objects.count()) == (True, False, 0)
    assert "Review and confirm" in colleague.get("/").text
    for other in (cast.officer, cast.birch):
        assert "19.125" not in cast.browser(other).get(sale.address).text
    assert b"19.125" not in bytes(PendingQuote.objects.get().sealed)

    cast.clock.advance(minutes=5)
    typed = colleague.get(sale.address).context["pending"][0]["typed"]
    receipt = colleague.post(f"{sale.address}bids/", typed | {"key": "second"}, follow=True)
    assert "BUY 5,000 at 19.125 EUR a share" in receipt.text
    assert (Offer.objects.get().received_at, PendingQuote.objects.count()) == (cast.clock.now, 0)


def test_other_lines_discarded_ones_and_late_ones_confirm_nothing(cast, colleague):
    sale, alder = ask(cast, bonds(cast), pick(BUND, settlement="100")), cast.browser(cast.alder)

    def send(who, price):
        body = {"lines": [{"lot": 1, "price": price}]}
        return who.post(f"/api/v1/sales/{sale.pk}/bids/", body, JSON, headers={"Idempotency-Key": "k"}).status_code

    assert [send(alder, "99"), send(colleague, "98")] == [202, 202]
    alder.post(f"{sale.address}bids/review/", {"price-1": "98", "discard": ""})
    assert send(alder, "98") == 202
    cast.clock.now = sale.expires_at + timedelta(seconds=1)
    assert (send(colleague, "98"), Offer.objects.count()) == (409, 0)
