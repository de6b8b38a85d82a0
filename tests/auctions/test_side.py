"""A bidder cannot tell whether the clearing house sells or buys."""

import io
import re

import pytest
from django.db import transaction
from pypdf import PdfReader

from auctions.rules.auction import Format
from auctions.rules.units import inverse
from auctions.services import drafting, lifecycle, reminding
from core import notices
from tests.auctions.markets import FUTURES, HEDGE, Market
from tests.support.cast import millions

# The opposite book, from a system that spells, numbers and orders its trades differently.
OPPOSITE = "B-9,{group},Index put 4800 Jun,Buy,250,EUR,3\nS-7,{group},Index future Jun,,-1000,EUR,-12.5\n"
RANDOM = re.compile(r'[0-9a-f]{8}-[0-9a-f-]{27}|A-[0-9A-F]{8}|csrfmiddlewaretoken" value="\w+')


def text_of(answer):
    if answer["Content-Type"] == "application/pdf":
        return "".join(page.extract_text() for page in PdfReader(io.BytesIO(answer.content)).pages)
    return f"{answer.status_code} {answer.get('Content-Disposition')} {answer.text}"


def all_that_a_bidder_gets(cast, kind, side):
    """Of one auction, which is then undone. Both sides show a unit that is long the future."""
    selling, start = side == "sell", cast.clock.now
    with transaction.atomic():
        market = Market(cast, trades=FUTURES if selling else OPPOSITE, value=millions(10 if selling else -10))
        market.opt_in("Alder", "Birch")
        hedge = {"hedge": HEDGE if selling else inverse(HEDGE)} if kind is Format.HEDGING else {}
        auction = market.open(kind, side=side, unit_margin=7 if selling else 9, **hedge)
        alder, page = cast.browser(cast.alder), f"/auctions/{auction.pk}/"
        bid = market.bid(auction, cast.alder, (2, 900, 1000))
        market.bid(auction, cast.birch, (10, 950, 1100))  # Alder would win if the clearing house buys, and else lose
        reminding.remind(actor=cast.officer, auction=auction)
        always = [page, f"{page}bids/{bid.pk}/", f"{page}portfolio.csv", f"{page}confirmation.pdf"]
        always += [f"/api/v1{page}{part}" for part in ("", "bids/", "wins/")]
        early = ["/", f"{page}terms/1.pdf", f"{page}unit/", *(f"/api/v1{page}{each}/" for each in ("terms", "unit"))]
        seen = [text_of(alder.get(path)) for path in always + early]
        seen += [text_of(alder.post(f"{page}ladder/", {"units": "1", "bid": "9", "ask": "10", "review": ""}))]
        seen += [str(lifecycle.public_state(cast.close(auction)))]
        seen += [text_of(alder.get(path)) for path in always]
        seen += sorted(f"{notice.subject} {notice.body}" for notice in notices.of(cast.alder))
        cast.staff.accept(auction)
        afterwards = text_of(alder.get(f"/api/v1{page}wins/"))
        transaction.set_rollback(True)
    cast.clock.now = start
    return [RANDOM.sub("", each) for each in seen], RANDOM.sub("", afterwards)


@pytest.mark.parametrize("kind", [Format.TWO_WAY, Format.HEDGING])
def test_a_sell_and_a_buy_auction_look_the_same_until_acceptance(cast, kind):
    (selling, sold), (buying, bought) = (all_that_a_bidder_gets(cast, kind, side) for side in ("sell", "buy"))
    assert "Index future" in selling[2]
    assert selling == buying
    assert sold != bought


def test_the_side_is_drawn_at_random():
    assert {drafting.draw_side() for _ in range(200)} == {"sell", "buy"}
