from datetime import UTC, datetime, timedelta

import pytest
from django.db import connection
from django.test import TransactionTestCase
from django.utils import timezone

from core import clock as product_clock
from core import guards
from tests.support.browser import browse, chromium  # noqa: F401
from tests.support.cast import Cast
from tests.support.installation import installation  # noqa: F401
from tests.support.live import live, running_server  # noqa: F401
from tests.support.missing import pytest_terminal_summary  # noqa: F401

START = datetime(2027, 3, 2, 9, 0, tzinfo=UTC)


def pytest_itemcollected(item):
    if not {"django_db_setup", "db", "transactional_db", "installation"} & set(item.fixturenames) and (
        not item.get_closest_marker("django_db")
    ):
        item.add_marker("own_stack")


class Clock:
    """Stands still until a test moves it."""

    def __init__(self):
        self.now = START

    def advance(self, **duration):
        self.now += timedelta(**duration)


@pytest.fixture
def clock(monkeypatch):
    held = Clock()
    monkeypatch.setattr(product_clock, "system_time", lambda: held.now)
    return held


@pytest.fixture
def cast(db, clock):
    yield Cast(clock)
    timezone.deactivate()


@pytest.fixture(autouse=True, scope="session")
def facts_can_be_flushed():
    """Between tests that commit, the tables are emptied, which the product's triggers forbid."""
    flush = TransactionTestCase._fixture_teardown

    def unguarded(case):
        guards.lift(connection)
        flush(case)
        guards.install(connection)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(TransactionTestCase, "_fixture_teardown", unguarded)
        yield
