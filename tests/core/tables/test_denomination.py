import pytest

from core.tables import Column, Layout
from tests.core.tables.support import faults, read, values

TRADES = Layout("trades", (Column("id"), Column("amount", "amount"), Column("currency", "currency", required=False)))


@pytest.mark.parametrize(
    ("heading", "minor"),
    [
        *((heading, 125) for heading in ("Amount (EUR)", "AMOUNT_EUR", "EUR amount", "Amount in €")),
        *((heading, 125_000) for heading in ("Amount '000", "Amount (TEUR)", "Amount (€000s)", "Amount [k€]")),
        *((heading, 125_000_000) for heading in ("Amount in EUR m", "Amount (€m)", "Amount (Mio. EUR)")),
        ("Amount (EURbn)", 125_000_000_000),
    ],
)
def test_a_scale_in_the_heading_is_applied_exactly(heading, minor):
    assert values(read(f"member;{heading}\nA;1,25")) == [minor]


@pytest.mark.parametrize(
    "text",
    [
        *(f"member;Amount {unit}\nA;1" for unit in ("(USD)", "$", "(ARS)", "(lakh)", "(%)", "in cents", "(k m)")),
        *(
            f"{title}\nmember;amount\nA;1"
            for title in ("All figures in millions", ";EUR m", "Fund (€'000)", "Fund, TEUR", "Amounts in euro cents")
        ),
        "Currency:;USD\nmember;amount\nA;1",
        "Fund in EUR 1,000\nmember;amount\nA;1",
        "member;amount\nA;1\nTotal;1\nFigures in thousands",
        "member;amount;Currency\nA;1;USD",
        "member;amount;Ccy\nA;1;ARS",
        "member;amount;Unit\nA;1;EUR m",
    ],
)
def test_a_currency_or_scale_is_never_ignored(text):
    assert read(text).faults


@pytest.mark.parametrize(
    "title", ["Fund of EUR 5 million", "Run at 06:00:00.000 by M. Smith", "Amounts in EUR", "Floor: 10,000", "IRS USD"]
)
def test_an_ordinary_title_is_no_obstacle(title):
    assert values(read(f"{title}\nmember;amount;currency\nA;1;eur")) == [100]


def test_amounts_are_in_their_own_rows_currency():
    reading = read("id,amount,ccy\nA,5,JPY\nB,$5,USD\nC,7,", TRADES)
    assert values(reading) == [5, 500, 700]
    assert reading.totals == {"amount": 700}
    assert "Row 2, column amount" in faults(read("id,amount (EUR),ccy\nA,5,USD", TRADES))


def test_each_currency_may_have_its_total():
    assert values(read("id,amount,ccy\nA,5,JPY\nB,6,USD\nTotal,5,JPY\nTotal,6,USD", TRADES)) == [5, 600]
