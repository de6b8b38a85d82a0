"""Auctions and obligations as the JSON documents of `closeout calc`."""

from collections.abc import Mapping
from dataclasses import asdict
from fractions import Fraction
from typing import Any

from auctions.rules.auction import Auction, Format, Outcome, Participant, Result
from auctions.rules.clearing import Line, Side, price_on
from auctions.rules.obligations import Activity, Obligation
from auctions.rules.quote import Quote, write_quote
from auctions.rules.weights import Weights
from core.errors import Refused
from core.rules.document import MAX_INTEGER, Node, exact_text
from core.rules.money import plain, weight_text
from members.rules.rulebook import Rulebook, rulebook_at, write_rulebook

MAX_RATE = 10**9
TRANCHES = ("non_bidder", "junior", "senior")
# The amounts that each format needs, in the auction's currency, and the other fields that it takes.
PARAMETERS = {
    Format.SINGLE_UNIT: ("unit_margin",),
    Format.TWO_WAY: ("max_spread",),
    Format.BONDS: ("unit_margin", "risk_parameter"),
    Format.HEDGING: ("distance",),
}
_FURTHER = {
    Format.TWO_WAY: ("unit_margin", "side", "spread_waived", "residual_loss"),
    Format.HEDGING: ("unit_margin", "side", "spread_waived"),
}


def read_auction(document: object) -> Auction:
    root = Node(document)
    auction_format = root.get("format").choice(list(Format))
    root.only(
        *("format", "units", "currency", "clearing_currency", "rate", "rulebook"),
        *("total_contributions", "participants", "lines", *PARAMETERS[auction_format]),
        *_FURTHER.get(auction_format, ()),
    )
    currency, clearing_currency, rate = _currencies(root)
    participants = tuple(
        _participant(member, node, clearing_currency) for member, node in root.get("participants").named("member")
    )
    units = root.get("units").integer(least=1)
    amounts: dict[str, Any] = {"unit_margin": root.get("unit_margin", "0").amount(currency)}
    amounts |= {name: root.get(name).amount(currency) for name in PARAMETERS[auction_format]}
    lines = tuple(_line(name, node, currency, auction_format, units) for name, node in root.get("lines").named("id"))
    _check_names(root, participants, lines)
    return Auction(
        format=auction_format,
        units=units,
        side=root.get("side").choice(list(Side)) if auction_format.is_two_sided else Side.SELL,
        residual_loss=root.get("residual_loss", "0").amount(clearing_currency),
        spread_waived=frozenset(node.text() for node in root.get("spread_waived", []).items()),
        currency=currency,
        rate=rate,
        rulebook=rulebook_at(root.get("rulebook", {}), clearing_currency),
        total_contributions=_total(root.get("total_contributions"), participants, clearing_currency),
        participants=participants,
        lines=lines,
        **amounts,
    )


def write_auction(auction: Auction) -> dict[str, Any]:
    """The document that `read_auction` reads back unchanged, with no default left unsaid."""
    currency, clearing_currency = auction.currency, auction.clearing_currency
    further = {
        "unit_margin": plain(auction.unit_margin, currency),
        "side": str(auction.side),
        "spread_waived": sorted(auction.spread_waived),
        "residual_loss": plain(auction.residual_loss, clearing_currency),
    }
    return {
        "format": str(auction.format),
        "units": auction.units,
        "currency": currency,
        "clearing_currency": clearing_currency,
        "rate": exact_text(auction.rate),
        "rulebook": write_rulebook(auction.rulebook),
        **{name: plain(getattr(auction, name), currency) for name in PARAMETERS[auction.format]},
        **{name: further[name] for name in _FURTHER.get(auction.format, ())},
        "total_contributions": plain(auction.total_contributions, clearing_currency),
        "participants": [
            {
                "member": each.member,
                "minimum": each.minimum,
                "contribution": plain(each.contribution, clearing_currency),
                **({"taken_up": each.taken_up} if auction.format is Format.TWO_WAY else {}),
            }
            for each in auction.participants
        ],
        "lines": [
            {"id": line.id, "member": line.member}
            | write_quote(Quote(line.units, line.bid, line.ask, line.all_or_nothing), currency)
            for line in auction.lines
        ],
    }


def write_result(result: Result) -> dict[str, Any]:
    auction, clearing, currency = result.auction, result.clearing, result.auction.currency
    price = price_on(clearing.side)
    own: dict[str, Any] = {}
    if result.max_spread is not None:
        own = {"side": str(clearing.side), "max_spread": plain(result.max_spread, currency)}
    elif auction.format is Format.BONDS:
        own = {"reference_price": None if result.reference_price is None else plain(result.reference_price, currency)}
    return {
        "format": str(auction.format),
        **own,
        "currency": currency,
        "clearing_currency": auction.clearing_currency,
        "fills": [
            {"line": fill.line, "member": fill.member, "units": fill.units, "price": plain(fill.price, currency)}
            for fill in clearing.fills
        ],
        "unsold": clearing.unsold,
        "proceeds": plain(clearing.proceeds, currency),
        "converted_proceeds": plain(result.converted_proceeds, auction.clearing_currency),
        "invalid": [{"line": line, "reason": reason} for line, reason in result.invalid],
        "ranking": [
            {"line": line.id, "member": line.member, "units": line.units, "price": plain(price(line), currency)}
            for line in clearing.ranking
        ],
        "members": {member: _write_outcome(outcome, auction) for member, outcome in result.members.items()},
    }


def read_weights(node: Node) -> Weights:
    node.only(*TRANCHES)
    shares = [node.get(tranche, 0).weight() for tranche in TRANCHES]
    try:
        return Weights(*shares)
    except Refused as refusal:
        node.refuse(refusal.message)


def write_weights(weights: Weights) -> dict[str, str]:
    """Exact, for `read_weights`."""
    return {tranche: exact_text(getattr(weights, tranche)) for tranche in TRANCHES}


def read_obligations(document: object) -> tuple[tuple[Activity, ...], Rulebook, Format, int]:
    root = Node(document).only("format", "units", "currency", "rulebook", "members")
    auction_format = root.get("format").choice(list(Format))
    units = root.get("units").integer(least=1, most=1 if auction_format is Format.SINGLE_UNIT else MAX_INTEGER)
    currency = root.get("currency", "EUR").currency()
    members = tuple(_activity(member, node, currency) for member, node in root.get("members").named("member"))
    return members, rulebook_at(root.get("rulebook", {}), currency), auction_format, units


def write_obligations(obligations: Mapping[str, Obligation]) -> dict[str, Any]:
    return {"members": {member: asdict(obligation) for member, obligation in obligations.items()}}


def _currencies(root: Node) -> tuple[str, str, Fraction]:
    currency = root.get("currency", "EUR").currency()
    converts = root.get("rate").given
    # Without a rate there is only one currency. With one, it leads to the default currency unless another is named.
    clearing_currency = root.get("clearing_currency", "EUR" if converts else currency).currency()
    if clearing_currency != currency and not converts:
        root.get("rate").refuse(f"Missing: give the number of {clearing_currency} for one {currency}.")
    rate = root.get("rate", 1).weight(most=MAX_RATE)
    if rate == 0:
        root.get("rate").refuse("A rate must be above zero.")
    return currency, clearing_currency, rate


def _participant(member: str, node: Node, currency: str) -> Participant:
    node.only("member", "minimum", "contribution", "taken_up")
    contribution = node.get("contribution", "0").amount(currency)
    return Participant(member, node.get("minimum").integer(), contribution, node.get("taken_up", 0).integer())


def _check_names(root: Node, participants: tuple[Participant, ...], lines: tuple[Line, ...]) -> None:
    members, ids = {each.member for each in participants}, {line.id for line in lines}
    for index, line in enumerate(lines):
        if line.member not in members:
            raise Refused(f"{line.member!r} is not a participant.", field=f"lines[{index}].member")
    for node in root.get("spread_waived", []).items():
        if node.text() not in ids:
            node.refuse("No line has this id.")


def _total(node: Node, participants: tuple[Participant, ...], currency: str) -> int:
    held = sum(participant.contribution for participant in participants)
    total = node.amount(currency) if node.given else held
    if total < held:
        node.refuse(f"This is less than the participants' own contributions, {plain(held, currency)}.")
    return total


def _line(name: str, node: Node, currency: str, auction_format: Format, all_units: int) -> Line:
    two_sided, hedging = auction_format.is_two_sided, auction_format is Format.HEDGING
    node.only("id", "member", "units", "bid", *["ask"] * two_sided, *["all_or_nothing"] * hedging)
    member, units = node.get("member").text(), node.get("units").integer(least=1)
    bid = node.get("bid").amount(currency, signed=True)
    ask = node.get("ask").amount(currency, signed=True) if two_sided else None
    block = hedging and node.get("all_or_nothing", False).boolean()
    if block and units != all_units:
        node.get("units").refuse(f"An all-or-nothing line is for all {all_units:,} units.")
    return Line(name, member, units, bid, ask, block)


def _write_outcome(outcome: Outcome, auction: Auction) -> dict[str, Any]:
    return {
        "grade": str(outcome.grade) if outcome.grade else None,
        **{tranche: weight_text(getattr(outcome.weights, tranche)) for tranche in TRANCHES},
        "penalty": plain(outcome.penalty, auction.clearing_currency),
        "best_bid": None if outcome.best_bid is None else plain(outcome.best_bid, auction.currency),
        "won": outcome.won,
        "missed": outcome.missed,
        "minimum": outcome.minimum,
        "residual_claim": plain(outcome.residual_claim, auction.clearing_currency),
        "exact_weights": write_weights(outcome.weights),
    }


def _activity(member: str, node: Node, currency: str) -> Activity:
    node.only("member", "trades", "margin", "notional", "licensed", "capable", "defaulted", "opted_in")
    return Activity(
        member,
        trades=node.get("trades").integer(),
        margin=node.get("margin").amount(currency),
        notional=node.get("notional", "0").amount(currency),
        licensed=node.get("licensed", True).boolean(),
        capable=node.get("capable", True).boolean(),
        defaulted=node.get("defaulted", False).boolean(),
        opted_in=node.get("opted_in", False).boolean(),
    )
