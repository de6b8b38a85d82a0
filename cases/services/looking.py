"""Whoever has seen a defaulter's trades could trade against them, so the case's log names each one."""

from django.db import transaction

from cases.models import Portfolio
from core import audit
from core.locks import lock
from core.models import AuditEntry
from members.models import Person

SEEN = "portfolio.seen"


def record(*, actor: Person, portfolio: Portfolio) -> None:
    """Once for each person and portfolio. The caller has checked that the actor may see it."""
    case, name = portfolio.case, str(portfolio.pk)
    seen = AuditEntry.objects.filter(chain=case.chain, actor=actor.username, action=SEEN, detail__portfolio=name)
    if seen.exists():  # most visits are not the first, and should wait for no lock
        return
    with transaction.atomic():
        lock(case)
        if not seen.exists():
            audit.record(case.chain, actor, SEEN, portfolio=name, segment=portfolio.segment)
