"""A member sees its own pool, and of another's clients only those offered to it. The porting board is for staff."""

from typing import TypeVar
from uuid import UUID

from django.db import models
from django.db.models import Exists, OuterRef, Q, QuerySet

from cases import selectors as case_selectors
from cases.models import Case
from collateral.models import PENDING, Call, Client, DayRun, Pool, Porting, Report, Transfer, Withdrawal
from core.errors import NotFound, Refused
from members.models import Person

Part = TypeVar("Part", Call, DayRun, Report, Withdrawal)
Row = TypeVar("Row", bound=models.Model)


def _one(found: QuerySet[Row], **lookup: object) -> Row:
    if row := found.filter(**lookup).first():
        return row
    raise NotFound


def pools(actor: Person) -> QuerySet[Pool]:
    found = Pool.objects.select_related("book", "firm").order_by("book__is_drill", "firm__name", "id")
    return found if actor.is_staff else found.filter(firm=actor.firm_id) if actor.firm_id else found.none()


def current_pools(actor: Person) -> QuerySet[Pool]:
    """Without those of drills that are over, or that the product runs."""
    playing = Case.objects.filter(book=OuterRef("book"), book__autopilot=False, closed_at=None)
    return pools(actor).filter(Q(book__is_drill=False) | Exists(playing))


def pool(actor: Person, pool_id: UUID) -> Pool:
    return _one(pools(actor), pk=pool_id)


def part(actor: Person, model: type[Part], part_id: UUID) -> Part:
    """A call, run, report or withdrawal is seen by whoever sees its pool."""
    return _one(model.objects.select_related("pool__book", "pool__firm"), pk=part_id, pool__in=pools(actor))


def portings(actor: Person) -> QuerySet[Porting]:
    found = Porting.objects.select_related("case__book", "case__defaulter", "pool__book", "pool__firm")
    return found.filter(case__in=case_selectors.cases(actor))


def porting(actor: Person, case_id: UUID) -> Porting:
    return _one(portings(actor), case=case_id)


def client(actor: Person, pool: Pool, key: str) -> Client:
    """By its code, which a script sends in a body."""
    if found := Client.objects.filter(pool=pool, pool__in=pools(actor), key=key).first():
        return found
    raise Refused(f"{key} is not a client in this pool.", field="client")


def client_in_default(actor: Person, client_id: UUID) -> tuple[Porting, Client]:
    client = _one(Client.objects.select_related("backup"), pk=client_id, pool__porting__in=portings(actor))
    return portings(actor).get(pool=client.pool_id), client


def transfers(actor: Person) -> QuerySet[Transfer]:
    found = Transfer.objects.select_related("porting__case__book", "client", "receiver")
    found = found.order_by("-porting__announced_at", "client__key", "-number")
    return found if actor.is_staff else found.filter(receiver=actor.firm_id) if actor.firm_id else found.none()


def transfer(actor: Person, transfer_id: UUID) -> Transfer:
    return _one(transfers(actor), pk=transfer_id)


def shows_figures(actor: Person, transfer: Transfer) -> bool:
    """A member that will not take a client sees no more of it: its trades may be about to go to auction."""
    pending = transfer.state in PENDING and transfer.porting.is_open
    return actor.is_staff or pending or transfer.state == Transfer.State.PORTED
