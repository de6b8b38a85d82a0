"""The one way to lock a row. Take locks in this order: book, case, auction, audit chain."""

from typing import TypeVar

from django.core.exceptions import ObjectDoesNotExist
from django.db import models

from core.prepared import prepared

Row = TypeVar("Row", bound=models.Model)


def lock(row: Row, *, only: frozenset[str] | None = None) -> Row:
    """Return the row as it is now, locked until the transaction ends.

    The lock lets others insert rows that point at this one. On SQLite the transaction already holds the only lock.
    A field that is not among `only` costs a query of its own when it is read.
    """
    for found in _locked(row._meta.model, row.pk, only):
        return found
    raise ObjectDoesNotExist(f"{row!r} is gone.")


@prepared
def _locked(model: type[Row], pk: object, only: frozenset[str] | None) -> models.QuerySet[Row]:
    found = model._default_manager.select_for_update(no_key=True).filter(pk=pk).order_by()
    return found.only(*only) if only else found
