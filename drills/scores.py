"""How each member did in each auction of a drill. A score holds no price, and nothing of another firm."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.db.models import Min, QuerySet

from auctions import roster
from auctions.models import DECIDED, Auction, State
from drills.models import Attempt, Drill


@dataclass(frozen=True)
class Score:
    auction: Auction
    minimum: int
    covered: int
    took: timedelta | None
    """From the commencement to its first bid."""
    late: bool
    refused: int
    """Bids that were turned back at once as invalid. Only a simulated bidder's are known."""
    rejected: int
    outcome: dict[str, Any] | None
    """Its own part of the accepted result."""
    invalid_lines: int

    @property
    def met(self) -> bool:
        return not self.outcome["missed"] if self.outcome else self.covered >= self.minimum


def auctions(drill: Drill) -> QuerySet[Auction]:
    found = Auction.objects.filter(case__book=drill.book).exclude(announced_at=None).exclude(state=State.CANCELLED)
    return found.select_related("case__book").order_by("announced_at")


def of(drill: Drill, *, firm: UUID | None = None) -> dict[UUID, list[Score]]:
    found: dict[UUID, list[Score]] = defaultdict(list)
    for auction in auctions(drill):
        result = auction.results.latest() if auction.state in DECIDED else None
        owners = {line["id"]: line["member"] for line in result.input["lines"]} if result else {}
        invalid = Counter(owners[each["line"]] for each in result.output["invalid"]) if result else Counter()
        first = dict(auction.bids.order_by().values_list("firm").annotate(at=Min("received_at")))
        late = set(auction.refused_bids.filter(in_time=False).values_list("firm", flat=True))
        refused = Counter(
            Attempt.objects.filter(auction=auction, refusal="invalid").values_list("player__firm", flat=True)
        )
        rejected = Counter(auction.bids.filter(voiding__kind="rejected").values_list("firm", flat=True))
        for standing in roster.standings(auction, member=firm):
            member = standing.participant.firm
            if not standing.participant.is_client:
                found[member.pk].append(
                    Score(
                        auction,
                        standing.minimum,
                        standing.covered,
                        took=first[member.pk] - auction.commences_at if member.pk in first else None,
                        late=member.pk in late,
                        refused=refused[member.pk],
                        rejected=rejected[member.pk],
                        outcome=result.output["members"].get(member.key) if result else None,
                        invalid_lines=invalid[member.key],
                    )
                )
    return found
