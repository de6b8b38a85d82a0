"""What the committees have advised, for the apps that act on it. Show it to staff only."""

from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from django.db.models import QuerySet

from cases.models import Case
from dmc.models import Committee, Meeting, Motion, Term
from members.rules.segments import group_of


@dataclass(frozen=True)
class Recommendation:
    """A carried motion. Amounts are minor units of `currency`, per unit. What it left open is None or empty."""

    id: UUID
    segment: str
    text: str
    hedge: str
    units: int | None
    window: timedelta | None
    max_spread: int | None
    distance: int | None
    currency: str
    url: str


def committee_for(segment: str) -> Committee | None:
    """The committee that sits today for the segment's group."""
    term = Term.objects.sitting().filter(committee__groups=group_of(segment)).select_related("committee").first()
    return term.committee if term else None


def consulted(case: Case, segment: str) -> bool:
    """Whether the segment's committee has opened a meeting on the case."""
    return Meeting.objects.filter(
        case=case, term__committee__groups=group_of(segment), opened_at__isnull=False
    ).exists()


def recommendations(case: Case, segment: str) -> list[Recommendation]:
    """Newest first."""
    return [_recommendation(motion) for motion in _carried(case, segment)]


def recommendation(case: Case, segment: str, recommendation_id: object) -> Recommendation | None:
    """The one with this id, which may be anything that came in an address."""
    return next((each for each in recommendations(case, segment) if str(each.id) == str(recommendation_id)), None)


def _carried(case: Case, segment: str) -> QuerySet[Motion]:
    carried = Motion.objects.filter(meeting__case=case, segment=segment, state=Motion.State.CARRIED)
    return carried.order_by("-closed_at", "-number")


def _recommendation(motion: Motion) -> Recommendation:
    return Recommendation(
        id=motion.pk,
        segment=motion.segment,
        text=motion.text,
        hedge=motion.hedge,
        units=motion.units,
        window=timedelta(minutes=motion.window_minutes) if motion.window_minutes else None,
        max_spread=motion.max_spread,
        distance=motion.distance,
        currency=motion.currency,
        url=motion.url,
    )
