"""The Specific Terms: what a version holds, and how it reads. Nothing in them depends on the side."""

from collections.abc import Iterable
from datetime import datetime
from fractions import Fraction
from typing import Any

from auctions import roster
from auctions.models import Auction
from auctions.rules.auction import Format
from auctions.rules.documents import PARAMETERS
from core.listing import Cell
from core.models import House
from core.rules.chain import iso
from core.rules.money import Amount, parse, plain, times
from members.models import Group

LABELS = {
    "settlement_value": "Last settlement value",
    "unit_margin": "Margin of the unit",
    "max_spread": "Maximum spread",
    "distance": "Distance",
    "risk_parameter": "Risk parameter",
    "announced_at": "Announcement",
    "commences_at": "Commencement",
    "expires_at": "Expiry",
    "accepts_at": "Acceptance",
    "settles_at": "Settlement",
    "notes": "Further terms",
}
_TIMES = [name for name in LABELS if name.endswith("_at")]
_AMOUNTS = list(LABELS)[:5]
_EITHER_SIDE = (
    "Each line has a bid, at which you would buy the unit shown, and an ask, at which you would sell it. "
    "You are not told which of the two will trade."
)
_BEST_FIRST = "The best prices win; of equal prices, the first received. The last line needed may be filled in part."
_PROCEDURE = {
    Format.SINGLE_UNIT: "Sealed bid, pay as bid. The highest bid takes all; of equal bids, the first received.",
    Format.TWO_WAY: f"{_EITHER_SIDE} {_BEST_FIRST}",
    Format.BONDS: f"Each line has a bid, at which you would buy the unit. {_BEST_FIRST}",
    Format.HEDGING: f"{_EITHER_SIDE} {_BEST_FIRST} One further line may be all-or-nothing, for all units.",
}
SANCTIONS = {
    Format.SINGLE_UNIT: "A firm that does not bid owes a penalty, and its contribution is used before the others'.",
    Format.TWO_WAY: "If units stay unsold, a firm that missed its minimum owes a fine or a part of the loss on them, "
    "and part of its contribution is used before the others'.",
    Format.BONDS: "A firm that misses its minimum owes a penalty, and part of its contribution is used before the "
    "others'.",
    Format.HEDGING: "The share of its minimum that a firm misses is juniorised (used before the others' "
    "contributions), and the share that it wins is seniorised (used after them).",
}


def content(auction: Auction) -> dict[str, Any]:
    """A two-sided auction's margin is left out: the inverse of a unit has another, which would give the side away."""
    group, currency = Group.of(auction.segment), auction.currency
    found = {
        **{name: getattr(auction, name) for name in ("segment", "units", "currency", "notes")},
        **{name: (instant := getattr(auction, name)) and iso(instant) for name in _TIMES},
        **{name: plain(getattr(auction, name), currency) for name in PARAMETERS[auction.kind]},
        "format": str(auction.format),
        "group": str(group),
        "trades": auction.trade_count,
        "last_look": auction.is_last_look,
        "grading": _grading(auction),
    }
    if group.kind == Group.Kind.FX:
        found["currency_pair"] = auction.segment.partition("/")[2]
    if not auction.is_hedging:
        return found | {"settlement_value": plain(auction.unit_value, currency)}
    first = auction.terms.filter(number=1).first()  # a suspension must not show as a change of the number
    count = first.content["participants"] if first else roster.invitees(auction).filter(minimum__gt=0).count()
    return found | {"participants": count}


def facts(content: dict[str, Any]) -> list[tuple[str, Cell]]:
    kind, units, trades = Format(content["format"]), content["units"], content["trades"]
    size = f"{trades:,} trade{'s' * (trades != 1)}"
    size = f"{size}, as one unit" if units == 1 else f"{units:,} identical units, each of {size}"
    rows: list[tuple[str, Cell]] = [
        ("Liquidation group", content["group"]),
        ("Currency pair", content.get("currency_pair")),
        ("Hedge" if kind is Format.HEDGING else "Portfolio", f"{content['segment']}: {size}"),
        ("Participants", content.get("participants")),
        ("Format", kind.label + ". A last look." * content["last_look"]),
        ("Bidding", _PROCEDURE[kind]),
        ("Currency", content["currency"]),
        *((_label(name, units), _amount(content, name)) for name in _AMOUNTS if name in content),
        *((LABELS[name], _time(content, name)) for name in _TIMES),
        ("Grading", content["grading"]),
        (LABELS["notes"], content["notes"]),
    ]
    return [(label, value) for label, value in rows if value not in (None, "")]


def written(rows: Iterable[tuple[str, Cell]]) -> list[tuple[str, str]]:
    house = House.get()
    return [(label, house.local(value) if isinstance(value, datetime) else str(value)) for label, value in rows]


def _label(name: str, units: int) -> str:
    return f"{LABELS[name]} of a unit" if name == "settlement_value" and units > 1 else LABELS[name]


def _amount(content: dict[str, Any], name: str) -> Amount:
    return Amount(parse(content[name], content["currency"]), content["currency"])


def _time(content: dict[str, Any], name: str) -> Cell:
    if content[name]:
        return datetime.fromisoformat(content[name])
    return "On approval" if name == "commences_at" else None


def _grading(auction: Auction) -> str:
    rulebook = auction.case.rulebook

    def amount(minor: int | None, factor: Fraction | int = 1) -> Amount:
        return Amount(times(minor or 0, Fraction(factor)), auction.currency)

    if auction.is_last_look:
        return "Nobody is graded. A bid here does not cure a failure to bid in the first round."
    if auction.is_single:
        near, far = (amount(auction.unit_margin, rulebook.sufficient_band + more) for more in (0, 1))
        return (
            f"A bid within {near} of the winning bid is sufficient. Below that, a growing part of the bidder's "
            f"contribution is juniorised, which means used before the others': all of it from {far} below."
        )
    own = {
        Format.TWO_WAY: "A line counts only if its ask is from 0 to the maximum spread above its bid.",
        Format.BONDS: f"Units of a minimum that are priced more than "
        f"{amount(auction.risk_parameter, rulebook.reference_band)} below the worst winning bid are juniorised.",
        Format.HEDGING: "A line counts only if its spread is within the distance plus any gap by which the worst "
        f"winning ask exceeds the worst winning bid. A spread of up to {amount(auction.distance)} is always safe.",
    }
    return f"{own[auction.kind]} {SANCTIONS[auction.kind]}"
