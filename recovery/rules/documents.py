"""The JSON of `closeout calc tear-up` and `closeout calc trade-split`."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from core.rules import money
from core.rules.document import MAX_INTEGER, Node
from members.rules.rulebook import rulebook_at
from recovery.rules import tear_up, trade_split
from recovery.rules.prices import TEAR_UP, WITHOUT_AUCTION
from recovery.rules.sharing import Place

MAX_PRICE_DECIMALS = 12
_PRICE = re.compile(rf"-?[0-9]{{1,{money.MAX_DIGITS}}}(\.[0-9]{{1,30}})?")


def price_decimals(prices: Iterable[Fraction], currency: str) -> int:
    """The currency's decimals, or more for a contract that is quoted more finely."""
    places, finest = money.decimals(currency), [price.denominator for price in prices]
    while places < MAX_PRICE_DECIMALS and any(10**places % denominator for denominator in finest):
        places += 1
    return places


def calculate_tear_up(document: object) -> dict[str, Any]:
    root = Node(document).only("currency", "rulebook", "remaining", "prices", "price_decimals", "positions")
    currency = _currency(root)
    usual = money.decimals(currency)
    places = root.get("price_decimals", usual).integer(least=usual, most=MAX_PRICE_DECIMALS)
    given = tear_up.TearUp(
        currency,
        remaining=root.get("remaining").integer(least=-MAX_INTEGER),
        prices={source: _price(node, currency, places) for source, node in _prices(root, TEAR_UP)},
        positions=_by_place(root.get("positions"), "quantity", lambda node: node.integer(least=-MAX_INTEGER)),
    )
    return write_tear_up_outcome(tear_up.tear_up(given), places)


def write_tear_up(given: tear_up.TearUp, places: int) -> dict[str, Any]:
    return {
        "currency": given.currency,
        "remaining": given.remaining,
        "price_decimals": places,
        "prices": {source: money.weight_text(price, places) for source, price in given.prices.items()},
        "positions": [_at(place, quantity=held) for place, held in sorted(given.positions.items())],
    }


def write_tear_up_outcome(outcome: tear_up.Outcome, places: int) -> dict[str, Any]:
    return {
        "price": money.weight_text(outcome.price, places),
        "price_source": outcome.price_source,
        "uncovered": outcome.uncovered,
        "terminated": [_at(place, contracts=count) for place, count in outcome.terminated.items()],
    }


def calculate_trade_split(document: object) -> dict[str, Any]:
    root = Node(document).only("currency", "rulebook", "notional", "prices", "margins")
    currency = _currency(root)
    given = trade_split.TradeSplit(
        currency,
        notional=root.get("notional").amount(currency),
        prices={source: node.amount(currency, signed=True) for source, node in _prices(root, WITHOUT_AUCTION)},
        margins=_by_place(root.get("margins"), "margin", lambda node: node.integer(most=10**18)),
    )
    return write_split_outcome(trade_split.split_trade(given), currency)


def write_split(given: trade_split.TradeSplit) -> dict[str, Any]:
    return {
        "currency": given.currency,
        "notional": money.plain(given.notional, given.currency),
        "prices": {source: money.plain(price, given.currency) for source, price in given.prices.items()},
        "margins": [_at(place, margin=margin) for place, margin in sorted(given.margins.items())],
    }


def write_split_outcome(outcome: trade_split.Outcome, currency: str) -> dict[str, Any]:
    return {
        "price": money.plain(outcome.price, currency),
        "price_source": outcome.price_source,
        "booked": [
            _at(place, notional=money.plain(notional, currency), amount=money.plain(outcome.amounts[place], currency))
            for place, notional in outcome.notionals.items()
        ],
    }


def _currency(root: Node) -> str:
    currency = root.get("currency", "EUR").currency()
    rulebook_at(root.get("rulebook", {}), currency)  # no key applies here, but a misspelt one is still refused
    return currency


def _prices(root: Node, sources: tuple[str, ...]) -> list[tuple[str, Node]]:
    return [(source, node) for source, node in root.get("prices").only(*sources).entries() if node.value is not None]


def _price(node: Node, currency: str, places: int) -> Fraction:
    if places == money.decimals(currency):
        return Fraction(node.amount(currency, signed=True), 10**places)
    if (
        not (isinstance(node.value, str) and _PRICE.fullmatch(node.value))
        or 10**places % Fraction(node.value).denominator
    ):
        node.refuse(f"Write a price as a string of digits with at most {places} decimals.")
    return Fraction(node.value)


def _by_place(rows: Node, name: str, read: Callable[[Node], int]) -> dict[Place, int]:
    found: dict[Place, int] = {}
    for row in rows.items():
        row.only("member", "account", name)
        place = row.get("member").text(), row.get("account").text()
        if place in found:
            row.get("account").refuse(f"The account {place[1]!r} of {place[0]!r} occurs twice.")
        found[place] = read(row.get(name))
    return found


def _at(place: Place, **figures: object) -> dict[str, object]:
    return {"member": place[0], "account": place[1], **figures}
