"""An import is previewed, then done whole or not at all."""

import hashlib
from dataclasses import dataclass

from django.db import transaction

from core import audit, live
from core.errors import Refused
from core.locks import lock
from core.models import Book
from core.tables import Fault, Options, Reading, read_table
from members.access import require_data_keeper
from members.directory import all_faults
from members.imports import Kind, Plan
from members.models import Person


@dataclass(frozen=True)
class Preview:
    reading: Reading
    plan: Plan

    @property
    def faults(self) -> list[Fault]:
        return all_faults(self.reading, self.plan.faults)


def preview(*, book: Book, kind: Kind, data: bytes, options: Options) -> Preview:
    reading = read_table(data, kind.layout, currency=book.currency, options=options)
    return Preview(reading, kind.plan(book, reading.rows))


@transaction.atomic
def run(*, actor: Person | None, book: Book, kind: Kind, name: str, data: bytes, options: Options) -> int:
    """Import a file and return its number of rows. The actor is None for whoever has the server's shell."""
    if actor:
        require_data_keeper(actor)
    book = lock(book)
    seen = preview(book=book, kind=kind, data=data, options=options)
    if seen.faults:
        raise Refused("\n".join(["Nothing was imported.", *map(str, seen.faults[:200])]))
    seen.plan.apply(f"Imported from {name}")
    rows, sha256 = len(seen.reading.rows), hashlib.sha256(data).hexdigest()
    audit.record(book.chain, actor, "table.imported", kind=kind.layout.name, file=name, sha256=sha256, rows=rows)
    live.changed(live.STAFF)
    return rows
