"""Auctions and obligations as the JSON documents of `closeout calc`."""

from collections.abc import Mapping
from dataclasses import asdict
from fractions import Fraction
from typing import Any

from auctions.rules.auction import Auction, Format, Outcome, Participant, Result
from auctions.rules.clearing import Line
from auctions.rules.obligations import Activity, Obligation
from auctions.rules.weights import Weights
from core.errors import Refused
from core.rules.document import Node, exact_text
from core.rules.money import plain, weight_text
from members.rules.rulebook import Rulebook, rulebook_at, write_rulebook

MAX_RATE = 10**9
TRANCHES = ("non_bidder", "junior", "senior")


def read_auction(document: object) -> Auction:
    root = Node(document)
    auction_format = root.get("format").choice(list(Format))
    root.only(
        *("format", "units", "currency", "clearing_currency", "rate", "rulebook"),
        *("unit_margin", "total_contributions", "participants", "lines"),
    )
    currency, clearing_currency, rate = _currencies(root)
    participants = tuple(
        _participant(member, node, clearing_currency) for member, node in root.get("participants").named("member")
    )
    return Auction(
        format=auction_format,
        units=root.get("units").integer(least=1),
        currency=currency,
        rate=rate,
        rulebook=rulebook_at(root.get("rulebook", {}), clearing_currency),
        unit_margin=root.get("unit_margin").amount(currency),
        total_contributions=_total(root.get("total_contributions"), participants, clearing_currency),
        participants=participants,
        lines=tuple(_line(name, node, currency) for name, node in root.get("lines").named("id")),
    )


def write_auction(auction: Auction) -> dict[str, Any]:
    """The document that `read_auction` reads back unchanged, with no default left unsaid."""
    currency, clearing_currency = auction.currency, auction.clearing_currency
    return {
        "format": str(auction.format),
        "units": auction.units,
        "currency": currency,
        "clearing_currency": clearing_currency,
        "rate": exact_text(auction.rate),
        "rulebook": write_rulebook(auction.rulebook),
        "unit_margin": plain(auction.unit_margin, currency),
        "total_contributions": plain(auction.total_contributions, clearing_currency),
        "participants": [
            {
                "member": each.member,
                "minimum": each.minimum,
                "contribution": plain(each.contribution, clearing_currency),
            }
            for each in auction.participants
        ],
        "lines": [
            {"id": line.id, "member": line.member, "units": line.units, "bid": plain(line.bid, currency)}
            for line in auction.lines
        ],
    }


def write_result(result: Result) -> dict[str, Any]:
    auction, clearing, currency = result.auction, result.clearing, result.auction.currency
    return {
        "format": str(auction.format),
        "currency": currency,
        "clearing_currency": auction.clearing_currency,
        "fills": [
            {"line": fill.line, "member": fill.member, "units": fill.units, "price": plain(fill.price, currency)}
            for fill in clearing.fills
        ],
        "unsold": clearing.unsold,
        "proceeds": plain(clearing.proceeds, currency),
        "converted_proceeds": plain(result.converted_proceeds, auction.clearing_currency),
        "invalid": [],  # no price is invalid in a single-unit auction
        "ranking": [
            {"line": line.id, "member": line.member, "units": line.units, "price": plain(line.bid, currency)}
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


def read_obligations(document: object) -> tuple[tuple[Activity, ...], Rulebook]:
    root = Node(document).only("format", "units", "currency", "rulebook", "members")
    root.get("format").choice(list(Format))
    root.get("units").integer(least=1, most=1)
    currency = root.get("currency", "EUR").currency()
    members = tuple(_activity(member, node, currency) for member, node in root.get("members").named("member"))
    return members, rulebook_at(root.get("rulebook", {}), currency)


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
    node.only("member", "minimum", "contribution")
    return Participant(member, node.get("minimum").integer(), node.get("contribution", "0").amount(currency))


def _total(node: Node, participants: tuple[Participant, ...], currency: str) -> int:
    held = sum(participant.contribution for participant in participants)
    total = node.amount(currency) if node.given else held
    if total < held:
        node.refuse(f"This is less than the participants' own contributions, {plain(held, currency)}.")
    return total


def _line(name: str, node: Node, currency: str) -> Line:
    node.only("id", "member", "units", "bid")
    member, units = node.get("member").text(), node.get("units").integer(least=1)
    return Line(name, member, units, node.get("bid").amount(currency, signed=True))


def _write_outcome(outcome: Outcome, auction: Auction) -> dict[str, Any]:
    return {
        "grade": str(outcome.grade) if outcome.grade else None,
        **{tranche: weight_text(getattr(outcome.weights, tranche)) for tranche in TRANCHES},
        "penalty": plain(outcome.penalty, auction.clearing_currency),
        "best_bid": None if outcome.best_bid is None else plain(outcome.best_bid, auction.currency),
        "won": outcome.won,
        "missed": outcome.missed,
        "exact_weights": write_weights(outcome.weights),
    }


def _activity(member: str, node: Node, currency: str) -> Activity:
    node.only("member", "trades", "margin", "notional", "licensed", "capable", "defaulted", "opted_in")
    node.get("opted_in", False).boolean()  # says nothing about a single-unit auction
    return Activity(
        member,
        trades=node.get("trades").integer(),
        margin=node.get("margin").amount(currency),
        notional=node.get("notional", "0").amount(currency),
        licensed=node.get("licensed", True).boolean(),
        capable=node.get("capable", True).boolean(),
        defaulted=node.get("defaulted", False).boolean(),
    )
