"""Who must bid and for how many units, who may be released, and why."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from auctions.rules.auction import Format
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
    opted_in: bool = False
    """To hedging auctions, or appointed to this one."""


@dataclass(frozen=True, slots=True)
class Obligation:
    """`reason` explains `mandatory`. `release_reason` explains `releasable`, and is empty unless mandatory."""

    mandatory: bool
    releasable: bool
    minimum: int
    reason: str
    release_reason: str = ""


def obligations(
    members: Collection[Activity], rulebook: Rulebook, auction_format: Format = Format.SINGLE_UNIT, units: int = 1
) -> dict[str, Obligation]:
    """Pass all members, mandatory or not: the release test measures each against the totals of all."""
    if auction_format is not Format.SINGLE_UNIT:
        return _of_many_units(members, rulebook, units, hedging=auction_format is Format.HEDGING)
    margin = sum(activity.margin for activity in members)
    notional = sum(activity.notional for activity in members)
    return {activity.member: _obligation(activity, margin, notional, rulebook) for activity in members}


def minimum(*, units: int, share: Fraction, rulebook: Rulebook) -> int:
    """A share of more than all the units, so that the minimums together cover the portfolio."""
    return min(max(ceil(units * rulebook.coverage * share), 1), units)


def _of_many_units(
    members: Collection[Activity], rulebook: Rulebook, units: int, *, hedging: bool
) -> dict[str, Obligation]:
    exemptions = {each.member: _exemption(each, hedging=hedging) for each in members}
    bound = [each for each in members if not exemptions[each.member]]
    margin = 0 if hedging else sum(each.margin for each in bound)
    found = {member: Obligation(False, False, 0, exemption) for member, exemption in exemptions.items()}
    for each in bound:
        share = Fraction(each.margin, margin) if margin else Fraction(1, len(bound))
        key = f"it has {_percent(share)} of the bound members' margin" if margin else f"shared equally by {len(bound)}"
        grounds = "Takes part in hedging auctions." if hedging else _active(each)
        reason = f"{grounds} Minimum: its part of {_percent(rulebook.coverage)} of the units, rounded up; {key}."
        found[each.member] = Obligation(True, False, minimum(units=units, share=share, rulebook=rulebook), reason)
    return found


def _active(activity: Activity) -> str:
    return f"Licensed for the segment, with {_trades(activity.trades)} in the three months before the default."


def _obligation(activity: Activity, margin: int, notional: int, rulebook: Rulebook) -> Obligation:
    if exemption := _exemption(activity):
        return Obligation(mandatory=False, releasable=False, minimum=0, reason=exemption)
    releasable, release_reason = _release(activity, margin, notional, rulebook)
    reason = _active(activity)
    return Obligation(mandatory=True, releasable=releasable, minimum=1, reason=reason, release_reason=release_reason)


def _exemption(activity: Activity, *, hedging: bool = False) -> str:
    if activity.defaulted:
        return "In default."
    if not activity.licensed:
        return "Not licensed for the segment."
    if hedging:
        return "" if activity.opted_in else "Has not opted in to hedging auctions."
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
