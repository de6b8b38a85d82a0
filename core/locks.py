"""The one way to lock a row. Take locks in this order: book, case, auction, audit chain."""

from typing import TypeVar

from django.db import models

Row = TypeVar("Row", bound=models.Model)


def lock(row: Row) -> Row:
    """Return the row as it is now, locked until the transaction ends.

    The lock lets others insert rows that point at this one. On SQLite the transaction already holds the only lock.
    """
    return type(row)._default_manager.select_for_update(no_key=True).get(pk=row.pk)
