"""The figures that a clearing house may set, with their defaults and limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from core.rules import money
from core.rules.document import Node, exact_text

# Keeps the weights that follow from a ratio short enough to be written and read back exactly.
MAX_DENOMINATOR = 10**12


@dataclass(frozen=True)
class Rulebook:
    """Get one from `read_rulebook`. Amounts are minor units of `currency`, the clearing currency."""

    currency: str
    release_trades: int
    release_share: Fraction
    coverage: Fraction
    sufficient_band: Fraction
    sufficient_tranche: str
    penalty_per_percent: int
    penalty_cap: int
    reference_band: Fraction
    special_members: int
    assessment_multiple: Fraction
    capped_days: int
    capped_months: int


@dataclass(frozen=True)
class Key:
    """One figure of the rulebook. `default` is spelt as in a document; `least` and `most` bound counts and ratios."""

    name: str
    kind: Literal["count", "ratio", "amount", "choice"]
    default: int | str
    label: str
    help: str
    least: int = 0
    most: int = 1
    choices: tuple[str, ...] = ()


KEYS = (
    Key(
        "release_trades",
        "count",
        10,
        "Release: number of trades",
        "A member with fewer trades than this in three months may be released from a single-unit auction.",
        most=1_000_000,
    ),
    Key(
        "release_share",
        "ratio",
        "0.005",
        "Release: share of activity",
        "A member whose margin and notional are both under this share of all members' totals may be released.",
    ),
    Key(
        "coverage",
        "ratio",
        "1.2",
        "Coverage",
        "In an auction of many units, the members' minimums add up to at least this multiple of the units.",
        least=1,
        most=100,
    ),
    Key(
        "sufficient_band",
        "ratio",
        "0.5",
        "Sufficient band",
        "A bid no further below the winning bid than this multiple of the unit's margin is sufficient.",
        most=100,
    ),
    Key(
        "sufficient_tranche",
        "choice",
        "standard",
        "Tranche for sufficient bids",
        "The part of a bidder's contribution that a single-unit auction does not juniorise goes to this tranche.",
        choices=("standard", "senior"),
    ),
    Key(
        "penalty_per_percent",
        "amount",
        "500000",
        "Penalty for each per cent",
        "A non-bidder owes this for each 1% that it holds of the segment's contributions, or missed of the units.",
    ),
    Key("penalty_cap", "amount", "5000000", "Penalty cap", "No member's penalty for one auction is more than this."),
    Key(
        "reference_band",
        "ratio",
        "0.5",
        "Reference band",
        "A bond auction's reference price is this multiple of the risk parameter below the worst winning bid.",
        most=100,
    ),
    Key(
        "special_members",
        "count",
        5,
        "Special portfolio: number of members",
        "A portfolio may be sold without an auction if no more members than this clear its group.",
        most=10_000,
    ),
    Key(
        "assessment_multiple",
        "ratio",
        "2",
        "Assessment multiple",
        "In one capped period a member can be assessed for at most this multiple of its contribution.",
        most=100,
    ),
    Key(
        "capped_days",
        "count",
        20,
        "Capped period: business days",
        "The capped period lasts this many business days from a default; a further default restarts it.",
        least=1,
        most=1_000,
    ),
    Key(
        "capped_months",
        "count",
        3,
        "Capped period: longest, in months",
        "However often it restarts, the capped period ends this many months after the first default.",
        least=1,
        most=120,
    ),
)


def read_rulebook(overrides: Mapping[str, object], currency: str) -> Rulebook:
    """The defaults, with `overrides` in their place. A refusal's field is the key."""
    return rulebook_at(Node(overrides), currency)


def rulebook_at(node: Node, currency: str) -> Rulebook:
    """As `read_rulebook`, for overrides inside a larger document."""
    node.only(*(key.name for key in KEYS))
    return Rulebook(currency, **{key.name: _read(key, node.get(key.name, key.default), currency) for key in KEYS})


def write_rulebook(rulebook: Rulebook) -> dict[str, Any]:
    """Every key, so that a stored rulebook keeps its meaning if a default changes."""
    return {key.name: _write(key, getattr(rulebook, key.name), rulebook.currency) for key in KEYS}


def _read(key: Key, node: Node, currency: str) -> Any:
    if key.kind == "amount":
        return node.amount(currency)
    if key.kind == "choice":
        return node.choice(key.choices)
    if key.kind == "count" and not isinstance(node.value, str):
        return node.integer(least=key.least, most=key.most)
    number = node.weight(least=key.least, most=key.most)
    if key.kind == "count":  # as text, the way a form sends it
        return int(number) if number.denominator == 1 else node.refuse("This must be a whole number.")
    if number.denominator > MAX_DENOMINATOR:
        node.refuse("This is too fine: give at most 12 decimals.")
    return number


def _write(key: Key, value: Any, currency: str) -> int | str:
    if key.kind == "amount":
        return money.plain(value, currency)
    return exact_text(value) if key.kind == "ratio" else value
