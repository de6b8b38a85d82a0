import io
import zipfile
from datetime import UTC, datetime

from django.utils import timezone

from core.listing import Link, Table
from core.rules.money import Amount
from tests.core.tables.support import faults, read, values


def lines(table):
    return table.file("csv").decode("utf-8-sig").splitlines()


def test_a_download_names_its_currency_so_that_it_cannot_be_imported_as_another():
    table = Table("t", ["Member", "Amount"], [["A", Link(Amount(150, "USD"), "/")]])
    assert lines(table) == ["Member,Amount (USD)", "A,1.50"]
    for extension in ("csv", "xlsx"):
        assert values(read(table.file(extension), currency="USD")) == [150]
        assert "but EUR is expected" in faults(read(table.file(extension)))


def test_mixed_currencies_get_a_column_unless_the_table_has_one():
    amounts = [Amount(150, "USD"), Amount(150, "JPY")]
    assert lines(Table("t", ["Value"], [[a] for a in amounts])) == ["Value,Value currency", "1.50,USD", "150,JPY"]
    assert lines(Table("t", ["Ccy", "Value"], [[a.currency, a] for a in amounts]))[0] == "Ccy,Value"


def test_the_two_half_past_twos_of_an_autumn_night_stay_apart():
    table = Table("t", ["Received"], [[datetime(2026, 10, 25, hour, 30, tzinfo=UTC)] for hour in (0, 1)])
    with timezone.override("Europe/Berlin"):
        assert lines(table) == ["Received (Europe/Berlin)", "2026-10-25T02:30:00+02:00", "2026-10-25T02:30:00+01:00"]
        styles = zipfile.ZipFile(io.BytesIO(table.file("xlsx"))).read("xl/styles.xml")
    assert b"UTC+02:00" in styles and b"UTC+01:00" in styles
