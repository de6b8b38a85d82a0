"""Every stored row that hangs from a case or its defaulter's pool, whichever app keeps it, as plain JSON."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.db import models

from auctions.models import Auction, Bid, DraftBid, PendingBid, Result, Terms
from cases.models import Case
from collateral.models import Pool
from core.rules.chain import iso
from members.models import Firm, Person
from sales.models import PendingQuote
from waterfall.models import Allocation, Statement

# The first five have files of their own. The rest are a firm's private thoughts, and never became bids.
LEFT_OUT = (Bid, Result, Terms, Allocation, Statement, DraftBid, PendingBid, PendingQuote)
OF_OTHER_APPS = ("drills", "webhooks")
NAMED_BY: dict[Any, str] = {Firm: "key", Person: "username", Auction: "reference"}


def of_case(case: Case) -> dict[str, list[dict[str, Any]]]:
    """By table. Amounts are in minor units; anything sealed is left out."""
    found: dict[str, dict[Any, dict[str, Any]]] = {}
    pool = Pool.objects.filter(porting__case=case)
    for rows in (*_below(Case.objects.filter(pk=case.pk), path=(Case,)), pool, *_below(pool, path=(Pool,))):
        if rows.model not in LEFT_OUT:
            found.setdefault(rows.model._meta.label_lower, {}).update(_written(rows))
    return {table: [rows[key] for key in sorted(rows)] for table, rows in found.items() if rows}


def _below(rows: models.QuerySet[Any], path: tuple[type[models.Model], ...]) -> Iterator[models.QuerySet[Any]]:
    for link in rows.model._meta.get_fields(include_hidden=True):
        if isinstance(link, models.ManyToOneRel) and (model := link.related_model) not in path:
            children = model._default_manager.filter(**{f"{link.field.name}__in": rows.values("pk")})
            if model._meta.app_label not in OF_OTHER_APPS and children.exists():
                yield children
                yield from _below(children, (*path, model))


def _written(rows: models.QuerySet[Any]) -> dict[Any, dict[str, Any]]:
    columns = {
        field.name: f"{field.name}__{NAMED_BY[field.related_model]}" if field.related_model in NAMED_BY else field.name
        for field in rows.model._meta.concrete_fields
        if not isinstance(field, models.BinaryField)
    }
    return {
        key: dict(zip(columns, map(_plain, values), strict=True))
        for key, *values in rows.order_by().values_list("pk", *columns.values())
    }


def _plain(value: object) -> object:
    if isinstance(value, datetime):
        return iso(value)
    return value if value is None or isinstance(value, str | int | list | dict) else str(value)
