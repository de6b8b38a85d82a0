"""Installations to measure, on each database. Everything is private, on loopback, and gone afterwards."""

import sqlite3
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import httpx
import psycopg

from tests.support.installation import Installation
from tests.support.services import Postgres, Redis
from tests.support.waiting import until


@dataclass(frozen=True)
class Stack:
    name: str
    folder: Path
    database_url: str | None = None
    redis_url: str | None = None

    def site(self, copy_of: Installation | None = None) -> Installation:
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        site = Installation(folder, database_url=self.database_url, redis_url=self.redis_url, copy_of=copy_of)
        site.command = [sys.executable, "-m", "config"]
        return site

    def seeded(self, *, bidders: int) -> Installation:
        site = self.site()
        site.seed(bidders=bidders)
        sql(site, "UPDATE core_notice SET mailed_at = created_at")  # the invitations went out long before the rush
        return site

    @contextmanager
    def serving(self, seeded: Installation, *, processes: int = 1) -> Iterator[Installation]:
        """A fresh copy of a seeded installation, under `closeout serve` and with its worker at work."""
        site = self.site(seeded)
        try:
            site.start("serve", "--processes", processes)
            until(lambda: sql(site, "SELECT 1 FROM operations_spell WHERE kind = 'worker'"))
            yield site
        finally:
            site.remove()

    @contextmanager
    def serving_plain(self, *, bidders: int) -> Iterator[Installation]:
        site = self.site()
        site.command = [sys.executable, "-m", "benchmarks.plain"]
        try:
            site.spawn(site.port, bidders)
            until(lambda: httpx.get(site.url, trust_env=False), ignoring=httpx.TransportError)
            yield site
        finally:
            site.remove()


def both() -> Iterator[Stack]:
    """PostgreSQL has its default settings, so it too flushes every commit to disk."""
    with tempfile.TemporaryDirectory(prefix="closeout-bench-") as folder:
        yield Stack("SQLite", Path(folder))
        with Postgres() as postgres, Redis() as redis:
            yield Stack("PostgreSQL", Path(folder), postgres.url, redis.url)


def sql(site: Installation, statement: str) -> list[tuple]:
    if site.database_url:
        connection = psycopg.connect(site.env["DATABASE_URL"], autocommit=True)
    else:
        connection = sqlite3.connect(site.data / "closeout.sqlite3", timeout=60, isolation_level=None)
    with closing(connection):
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else []


def set_expiry(site: Installation, instant: datetime) -> None:
    """Behind the product's back: it has no way to shorten a window."""
    written = instant.isoformat() if site.database_url else f"{instant:%Y-%m-%d %H:%M:%S.%f}"
    sql(site, f"UPDATE auctions_auction SET expires_at = '{written}' WHERE state = 'open'")
