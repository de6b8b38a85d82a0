"""Whoever has seen a defaulter's trades could trade against them, so the case's log names each one."""

from django.db import transaction

from cases.models import Case, Portfolio
from core import audit
from core.locks import lock
from core.models import AuditEntry
from members.models import Person

SEEN = "portfolio.seen"


def record(*, actor: Person, portfolio: Portfolio) -> None:
    """Once for each person and portfolio. The caller has checked that the actor may see it."""
    record_once(actor, portfolio.case, SEEN, portfolio=str(portfolio.pk), segment=portfolio.segment)


def record_once(actor: Person, case: Case, action: str, **what: str) -> None:
    seen = AuditEntry.objects.filter(chain=case.chain, actor=actor.username, action=action, detail=what)
    if seen.exists():  # most visits are not the first, and should wait for no lock
        return
    with transaction.atomic():
        lock(case)
        if not seen.exists():
            audit.record(case.chain, actor, action, **what)
