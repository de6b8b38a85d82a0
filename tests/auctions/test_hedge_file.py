from fractions import Fraction

import pytest

from auctions import hedge_file
from auctions.rules.auction import Format
from auctions.rules.units import Position
from core.errors import Refused
from core.tables import Options
from tests.auctions.markets import Market


def read(table):
    trades, columns = hedge_file.read(table.encode(), currency="EUR", options=Options())
    return [(each.side, each.quantity) for each in trades], columns


def test_a_side_is_a_word_or_a_sign():
    assert read("Product,B/S,Qty\nBund,S,500\nBobl,B,20") == ([("Short", 500), ("Long", 20)], [])
    assert read("product,quantity,strike\nBund,-500,130\nBobl,20,") == ([("Short", 500), ("Long", 20)], ["strike"])


@pytest.mark.parametrize(
    ("table", "why"),
    [
        ("product,way,quantity\nBund,Sell,500", 'The column "way" holds sides'),
        ("product,side,quantity\nBund,Sell,500\nBobl,,20", "Row 3 has no side"),
        ("product,side,quantity\nBund,Sel,500", 'Row 2: "Sel" is not a side'),
        ("product,side,quantity\nBund,Buy,-500", "unclear"),
        ("product,side,quantity\n", "no trades"),
    ],
)
def test_a_side_is_never_guessed(table, why):
    with pytest.raises(Refused, match=why):
        read(table)


def test_what_stays_unhedged_is_shown_from_the_clearing_houses_side(cast):
    auction = Market(cast).draft(Format.HEDGING, hedge=[Position("H-1", "Bund", "Short", Fraction(1005))])
    shown = cast.browser(cast.officer).get(f"/auctions/{auction.pk}/").context
    assert [shown[name].rows[0][4:6] for name in ("unit", "remainder")] == [["Short", 1005], ["Short", 5]]
