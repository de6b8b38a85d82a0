"""An import is previewed, then done whole or not at all."""

import hashlib
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from django.db import transaction

from core import audit, live
from core.errors import Refused
from core.import_report import Report
from core.listing import bare
from core.locks import lock
from core.models import Book
from core.tables import Options, Reading, read_table
from members.access import require_data_keeper
from members.directory import all_faults
from members.imports import Kind, Plan
from members.models import Person


def read(
    *, book: Book, kind: Kind, data: bytes, options: Options, opened: Callable[[int], None] | None = None
) -> Reading:
    return read_table(data, kind.layout, currency=book.currency, options=options, opened=opened)


def preview(*, book: Book, kind: Kind, reading: Reading) -> Report:
    return _report(reading, kind.plan(book, reading.rows))


def run(*, actor: Person | None, book: Book, kind: Kind, name: str, data: bytes, options: Options) -> int:
    """Import a file and return its number of rows. The actor is None for whoever has the server's shell."""
    reading = read(book=book, kind=kind, data=data, options=options)  # before the lock, which bids may be waiting for
    report = save(actor=actor, book=book, kind=kind, name=name, data=data, reading=reading)
    if report.reading.faults:
        raise Refused("\n".join(["Nothing was imported.", *map(str, report.reading.faults)]))
    return report.rows


@transaction.atomic
def save(*, actor: Person | None, book: Book, kind: Kind, name: str, data: bytes, reading: Reading) -> Report:
    """Nothing is saved if the report has a fault."""
    if actor:
        require_data_keeper(actor)
    book = lock(book)
    plan = kind.plan(book, reading.rows)
    report = _report(reading, plan)
    if not report.reading.faults:
        plan.apply(actor, f"Imported from {name}")
        sha256 = hashlib.sha256(data).hexdigest()
        audit.record(
            book.chain, actor, "table.imported", kind=kind.layout.name, file=name, sha256=sha256, rows=report.rows
        )
        live.changed(live.STAFF)
    return report


def _report(reading: Reading, plan: Plan) -> Report:
    counts = Counter(bare(row[0]) for row in plan.changes.rows)
    judged = replace(reading, faults=all_faults(reading, plan.faults), warnings=list(plan.warnings))
    return Report(judged, len(reading.rows), dict(counts), plan.changes)
