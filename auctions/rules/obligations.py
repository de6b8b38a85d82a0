"""Who must bid in a single-unit auction, who may be released, and why."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from math import floor

from core.rules.money import weight_text
from members.rules.rulebook import Rulebook


@dataclass(frozen=True, slots=True)
class Activity:
    """A member's standing in one segment. Margin and notional are averages over three months."""

    member: str
    trades: int = 0
    margin: int = 0
    notional: int = 0
    licensed: bool = True
    capable: bool = True
    defaulted: bool = False


@dataclass(frozen=True, slots=True)
class Obligation:
    """`reason` explains `mandatory`. `release_reason` explains `releasable`, and is empty unless mandatory."""

    mandatory: bool
    releasable: bool
    minimum: int
    reason: str
    release_reason: str = ""


def obligations(members: Collection[Activity], rulebook: Rulebook) -> dict[str, Obligation]:
    """Pass all members, mandatory or not: the release test measures each against the totals of all."""
    margin = sum(activity.margin for activity in members)
    notional = sum(activity.notional for activity in members)
    return {activity.member: _obligation(activity, margin, notional, rulebook) for activity in members}


def _obligation(activity: Activity, margin: int, notional: int, rulebook: Rulebook) -> Obligation:
    if exemption := _exemption(activity):
        return Obligation(mandatory=False, releasable=False, minimum=0, reason=exemption)
    releasable, release_reason = _release(activity, margin, notional, rulebook)
    reason = f"Licensed for the segment, with {_trades(activity.trades)} in the three months before the default."
    return Obligation(mandatory=True, releasable=releasable, minimum=1, reason=reason, release_reason=release_reason)


def _exemption(activity: Activity) -> str:
    if activity.defaulted:
        return "In default."
    if not activity.licensed:
        return "Not licensed for the segment."
    if not activity.trades:
        return "No trade in the segment in the three months before the default."
    if not activity.capable:
        return "Not able to process the segment's products."
    return ""


def _release(activity: Activity, margin: int, notional: int, rulebook: Rulebook) -> tuple[bool, str]:
    if activity.trades < rulebook.release_trades:
        return True, f"May be released: {_trades(activity.trades)}, fewer than {rulebook.release_trades:,}."
    limit = rulebook.release_share
    shares = f"{_share(activity.margin, margin, 'margin')} and {_share(activity.notional, notional, 'notional')}"
    if activity.margin < limit * margin and activity.notional < limit * notional:
        return True, f"May be released: {shares}, both under {_percent(limit)}."
    return False, (
        f"Release only for serious cause: at least {_trades(rulebook.release_trades)}, "
        f"and {shares} are not both under {_percent(limit)}."
    )


def _trades(count: int) -> str:
    return "1 trade" if count == 1 else f"{count:,} trades"


def _share(part: int, total: int, name: str) -> str:
    return f"{_percent(Fraction(part, total))} of all {name}" if total else f"its {name} (no member has any)"


def _percent(share: Fraction) -> str:
    # Rounded down, so that a share just under the limit never reads as the limit itself.
    return weight_text(Fraction(floor(share * 10**6), 10**4), 4).rstrip("0").rstrip(".") + "%"
