"""When the platform could not take bids, as the web processes' heartbeats show."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Min, Q

from core import clock
from operations import heartbeat
from operations.models import Spell
from operations.rules.gaps import gaps


@dataclass(frozen=True, order=True)
class Outage:
    """It runs from the last good heartbeat, so it may begin up to a second before the fault did."""

    start: datetime
    end: datetime
    total: bool = True
    """False if one web process failed while others went on: only bids sent to that one went unanswered."""

    @property
    def seconds(self) -> int:
        return max(1, round((self.end - self.start).total_seconds()))

    @property
    def description(self) -> str:
        if self.total:
            return "The platform could not take bids."
        return "One web process failed while others went on. Bids that were sent to it may have gone unanswered."


def during(start: datetime, end: datetime) -> list[Outage]:
    """The outages in this period, cut to it, earliest first. There is none before the platform first served."""
    web = Spell.objects.filter(kind=Spell.Kind.WEB)
    first = web.aggregate(first=Min("started_at"))["first"]
    if first is None:
        return []
    start, end = max(start, first), min(end, clock.now())
    alive = set(heartbeat.alive().values_list("pk", flat=True))
    spells = list(web.filter(Q(seen_at__gte=start - heartbeat.EVERY) | Q(pk__in=alive), started_at__lte=end))
    covered = [(spell.started_at, end if spell.pk in alive else spell.seen_at) for spell in spells]
    total = [Outage(*gap) for gap in gaps(covered, start=start, end=end)]
    failures = [
        Outage(max(spell.seen_at, start), min(spell.seen_at + heartbeat.EVERY, end), total=False)
        for spell in spells
        if spell.pk not in alive and spell.ended != "stopped" and spell.seen_at < end
    ]
    return sorted(
        total + [one for one in failures if not any(one.start <= it.end and it.start <= one.end for it in total)]
    )
