"""Moving a drill along. On autopilot the product takes every step; otherwise it only declares each default."""

import logging

from django.db import transaction

from auctions.models import SEALED, Auction
from core import audit, live
from core.errors import Refused
from core.locks import lock
from core.models import Book
from drills import simulated
from drills.models import Drill
from drills.rules.scenario import Default, Step
from drills.services import ending, rivals, steps

logger = logging.getLogger(__name__)


def advance_all() -> None:
    for drill in Drill.objects.filter(ended_at=None).select_related("book"):
        try:
            for auction in Auction.objects.filter(case__book=drill.book, state__in=SEALED):
                rivals.send_due(drill, auction)
            rivals.accept_clients(drill)
            if _may_move(drill):
                advance(drill)
        except Exception:  # one drill's fault must not hold up the others
            logger.exception("The drill %s could not move on.", drill.pk)


@transaction.atomic
def advance(drill: Drill) -> Drill:
    """Take the steps that can be taken now."""
    book = lock(drill.book)
    drill = Drill.objects.get(pk=drill.pk)
    drill.book, before = book, drill.position
    while not drill.ended_at and (found := steps.current(drill)) and _take(drill, *found):
        drill.position += 1
    drill.save()
    if not drill.ended_at and not steps.current(drill):
        ending.conclude(drill, None)
    if drill.position != before:
        live.changed(live.STAFF)
    return drill


def _may_move(drill: Drill) -> bool:
    """A look without the lock: most of the time a drill only waits."""
    if drill.book.autopilot:
        return not (drill.auction and drill.auction.is_running)
    return not drill.book.cases.filter(closed_at=None).exists()


def _take(drill: Drill, default: Default, step: Step) -> bool:
    if step is not steps.DECLARE and not drill.book.autopilot:
        return steps.case_of(drill, default).closed_at is not None
    staff, waiting_for = simulated.staff(drill.book), drill.auction
    try:
        if waiting_for:
            # On its own, so that an accepted result stands if what follows is refused.
            with transaction.atomic():
                if not steps.finish(staff, waiting_for):
                    return False
            drill.auction = waiting_for = None
            if step is not steps.SELL_REST:
                return True
        with transaction.atomic():
            return steps.ACTIONS[step.do](drill, staff, default, step)
    except Refused as refusal:
        if drill.position == 0:
            raise Refused(f"The scenario cannot start. {refusal.message}") from None
        drill.auction, drill.problem = waiting_for, f"At “{step.do}” for {default.name}: {refusal.message}"
        audit.record(drill.book.chain, None, "drill.stopped", problem=drill.problem)
        if drill.practice_of_id or step is steps.DECLARE:
            ending.conclude(drill, None)
        else:  # staff take over
            drill.book.autopilot = False
            Book.objects.filter(pk=drill.pk).update(autopilot=False)
        live.changed(live.STAFF)
        return False
