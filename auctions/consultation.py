"""The committee is consulted on an auction's terms first. Going without it, or against it, needs a reason."""

from auctions.models import Auction
from core.errors import Refused
from dmc import advice


def is_hedge(given: advice.Recommendation) -> bool:
    return bool(given.hedge) or given.distance is not None


def recommended(auction: Auction) -> advice.Recommendation | None:
    """The advice that the terms started from, or else the latest for the segment on this kind of auction."""
    if auction.recommendation:
        return advice.recommendation(auction.case, auction.segment, auction.recommendation)
    given = advice.recommendations(auction.case, auction.segment)
    return next((each for each in given if is_hedge(each) == auction.is_hedging), None)


def departure(auction: Auction) -> str:
    """How the terms depart from the committee. Empty if they do not, or if the group has none."""
    if auction.is_last_look or (committee := advice.committee_for(auction.segment)) is None:
        return ""
    if not advice.consulted(auction.case, auction.segment):
        return f"{committee.name} has not been consulted."
    if (followed := recommended(auction)) is None:
        return ""
    differing = [
        name.replace("max_", "maximum ")
        for name in ("units", "max_spread", "distance")
        if None not in (advised := getattr(followed, name), own := getattr(auction, name)) and advised != own
    ]
    if followed.window and auction.commences_at and auction.expires_at - auction.commences_at != followed.window:
        differing.append("window")
    return f"The terms depart from the advice of {committee.name}: {', '.join(differing)}." if differing else ""


def check(auction: Auction) -> None:
    if auction.recommendation and recommended(auction) is None:
        raise Refused("The committee has made no such recommendation for this segment.", field="recommendation")
    if not auction.departure.strip() and (how := departure(auction)):
        raise Refused(f"{how} Record why.", field="departure")
