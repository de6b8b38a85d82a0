from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import Refused
from core.rules import money
from core.rules.typed import read_amount, read_number

quick = settings(derandomize=True, deadline=None, database=None, max_examples=200)

SPELLINGS = {
    150: ["1,5", "1.5", "1,50", "+1.50", " 1.5\n", "1.5000"],
    50: [".5", ",50", "0.500", "0,500"],
    0: ["0", "-0", "0,00", "(0.00)"],
    150_000: ["1500", "1 500", "1'500", "1.500,00", "1,500.00", "1.500,-", "1’500.–", "€1500", "1500 eur", "001500"],
    123_456_789: ["1,234,567.89", "1.234.567,89", "1\u202f234\u00a0567,89 €", "EUR 1'234'567.89", "\u200e1234567.89"],
    100_000_000: ["1,000,000", "1.000.000"],
    -2050: ["-20.5", "−20,50", "(20.50)", "20,50-", "-€20.50", "€ -20.50", "(€20.50)", "EUR (20.50)", "–20,50 €"],
}


@pytest.mark.parametrize(("text", "minor"), [(text, minor) for minor, texts in SPELLINGS.items() for text in texts])
def test_amounts_are_read_as_people_write_them(text, minor):
    assert read_amount(text, "EUR") == minor


@pytest.mark.parametrize(
    "text",
    [
        *("", " ", "-", "1e3", "1_000", "NaN", "inf", "0x10", "20m", "5%", "1/2", "١٢", "1²", "1.", "1\t500", "1\n500"),
        *("1,23,456", "12,34.5", "1,2345.00", "1 5", "1.5.0", "1,000 000", "1,,000", "0,000,001", "1.000.00"),
        *("--5", "(-5)", "-5-", "(5", "5)", "+-5", "5-3", "€5 EUR", "1" * 15, "1" * 5000),
    ],
    ids=lambda text: repr(text[:16]),
)
def test_what_is_not_plainly_an_amount_is_refused(text):
    with pytest.raises(Refused):
        read_amount(text, "EUR")


@pytest.mark.parametrize("text", ["1.500", "1,500", "€1,500", "01,500"])
@pytest.mark.parametrize("read", [lambda text: read_amount(text, "EUR"), lambda text: read_number(text.lstrip("€"))])
def test_two_readings_are_refused_with_both(text, read):
    with pytest.raises(Refused, match=r"1\.50 .* as 1,500 .*Write 0?1\.50 .* or 1500 "):
        read(text)


def test_a_forgotten_separator_does_not_make_an_amount_a_thousand_times_smaller():
    with pytest.raises(Refused, match="1,500,000"):
        read_amount("1500,000", "EUR")


@pytest.mark.parametrize(("text", "currency"), [("0.005", "EUR"), ("1,234.567", "EUR"), ("10,5", "JPY")])
def test_nothing_is_rounded(text, currency):
    with pytest.raises(Refused, match="finer"):
        read_amount(text, currency)


@pytest.mark.parametrize(("text", "currency"), [("$5", "EUR"), ("5 USD", "EUR"), ("C$5", "USD"), ("€5", "GBP")])
def test_another_currency_is_refused(text, currency):
    with pytest.raises(Refused, match=f"{currency} is expected"):
        read_amount(text, currency)


def test_a_sign_is_taken_for_any_currency_that_uses_it():
    assert [read_amount("$5", "CAD"), read_amount("¥5", "JPY"), read_amount("Fr. 5.–", "CHF")] == [500, 5, 500]


def test_numbers_keep_every_decimal_and_have_no_currency():
    assert read_number("0,123456789") == Decimal("0.123456789")
    assert read_number("1234.567") == Decimal("1234.567")
    with pytest.raises(Refused, match="currency"):
        read_number("€5")


@quick
@given(st.integers(-(10**16) + 1, 10**16 - 1), st.sampled_from([",.", ".,", " ,", "'.", "\u00a0."]))
def test_every_amount_reads_back_in_every_style(minor, marks):
    assert read_amount(money.grouped(minor, "EUR").translate(str.maketrans(",.", marks)), "EUR") == minor


@quick
@given(st.text("0123456789.,' -()€e", max_size=12) | st.text(max_size=8))
def test_text_is_refused_or_keeps_its_digits(text):
    try:
        minor = read_amount(text, "EUR")
    except Refused:
        return
    assert str(abs(minor)).strip("0") == "".join(filter(str.isdigit, text)).strip("0")
