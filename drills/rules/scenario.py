"""A scenario, read from the TOML that `docs/drills.md` describes."""

import tomllib
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from core.errors import Refused
from core.rules.document import Node
from core.rules.money import plain
from drills.rules.bidders import Style
from waterfall.rules.layers import CCP_RESOURCES

MAX_BYTES = 100_000
MAX_MEMBERS = 2000
USUAL_MIX = {Style.COMPETITIVE: 5, Style.CAUTIOUS: 3, Style.LATE: 1, Style.ABSENT: 1, Style.CARELESS: 1}


@dataclass(frozen=True)
class Holding:
    """The defaulter's trades in one segment. `fall` is how far the market moves against them, in margins."""

    segment: str
    currency: str
    value: int
    margin: int
    contribution: int
    """The defaulter's own, in the clearing currency."""
    trades: int
    fall: Fraction


@dataclass(frozen=True)
class Client:
    name: str
    segment: str
    margin: int
    ported: bool


@dataclass(frozen=True)
class Step:
    """`appetite` is the share of its minimum that a simulated bidder bids for."""

    do: str
    segment: str = ""
    units: int = 20
    appetite: Fraction = Fraction(1)


@dataclass(frozen=True)
class Default:
    name: str
    reason: str
    collateral: int
    rates: dict[str, Decimal]
    portfolios: tuple[Holding, ...]
    clients: tuple[Client, ...]
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Scenario:
    title: str
    about: str
    currency: str
    members: int
    mix: dict[Style, int]
    house: dict[str, int]
    fund: dict[str, int]
    """The survivors' contributions together, by segment."""
    defaults: tuple[Default, ...]


def decode(data: bytes) -> str:
    if len(data) > MAX_BYTES:
        raise Refused(f"A scenario has at most {MAX_BYTES:,} bytes.")
    try:
        text = data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise Refused(f"Line {line} is not UTF-8. Save the scenario as plain text in UTF-8.") from None
    if not text.strip():
        raise Refused("The scenario is empty.")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\N{NO-BREAK SPACE}", " ")


def read(text: str) -> Scenario:
    try:
        root = Node(tomllib.loads(text, parse_float=Decimal))
    except (ValueError, RecursionError) as error:
        raise Refused(f"The scenario is not TOML: {error}") from None
    root.only("title", "about", "currency", "members", "bidders", "house", "fund", "defaults")
    currency, house = root.get("currency", "EUR").currency(), root.get("house", {}).only(*CCP_RESOURCES)
    bidders = root.get("bidders", USUAL_MIX).only(*Style)
    mix = {style: bidders.get(style, 0).integer(most=100) for style in Style}
    if not mix[Style.COMPETITIVE]:
        bidders.refuse("At least one bidder must be competitive.")
    fund = {segment: _amount(node, currency) for segment, node in root.get("fund").entries()}
    members = root.get("members", 12).integer(least=2, most=MAX_MEMBERS)
    usual = {segment: total // members for segment, total in fund.items()}
    defaults = tuple(_default(name, node, currency, usual) for name, node in root.get("defaults").named("name"))
    if not 1 <= len(defaults) <= 5 or len(fund) > 20:
        raise Refused("A scenario has 1 to 5 defaults, and at most 20 segments in its fund.")
    return Scenario(
        title=root.get("title").text(),
        about=root.get("about", "No description.").text(),
        currency=currency,
        members=members,
        mix=mix,
        house={kind: _amount(house.get(kind, 0), currency) for kind in CCP_RESOURCES},
        fund=fund,
        defaults=defaults,
    )


def _default(name: str, node: Node, currency: str, usual: dict[str, int]) -> Default:
    """`usual` is the average contribution, by segment."""
    node.only("name", "reason", "collateral", "rates", "portfolios", "clients", "steps")
    rates = {code: _rate(code, each, currency) for code, each in node.get("rates", {}).entries()}
    held = {each.get("segment").choice(usual): each for _, each in node.get("portfolios").named("segment")}
    if not held:
        node.get("portfolios").refuse("A default needs at least one portfolio.")
    clients = tuple(_client(key, each, currency, list(held)) for key, each in node.get("clients", []).named("name"))
    steps = tuple(_step(each, list(held)) for each in node.get("steps", []).items())
    if len(clients) > 100 or len(steps) > 30:
        node.refuse("A default has at most 100 clients and 30 steps.")
    return Default(
        name=name,
        reason=node.get("reason", "It missed a margin call.").text(),
        collateral=_amount(node.get("collateral"), currency),
        rates=rates,
        portfolios=tuple(_holding(segment, each, [currency, *rates], usual[segment]) for segment, each in held.items()),
        clients=clients,
        steps=steps,
    )


def _amount(node: Node, currency: str, *, signed: bool = False) -> int:
    """TOML's own numbers are read exactly, so an amount needs no quotes."""
    if isinstance(node.value, int | Decimal):
        node = Node(str(node.value), node.path)
    return node.amount(currency, signed=signed)


def _margin(node: Node, currency: str) -> int:
    return _amount(node.get("margin"), currency) or node.get("margin").refuse("A margin is above zero.")


def _rate(code: str, node: Node, clearing: str) -> Decimal:
    if Node(code, node.path).currency() == clearing:
        node.refuse("The clearing currency has no rate.")
    rate = node.weight(most=10**6)
    return round(Decimal(rate.numerator) / rate.denominator, 12).normalize() or node.refuse("A rate is above zero.")


def _holding(segment: str, node: Node, currencies: list[str], usual: int) -> Holding:
    node.only("segment", "currency", "value", "margin", "contribution", "trades", "fall")
    currency = node.get("currency", currencies[0]).currency()
    if currency not in currencies:
        node.get("currency").refuse(f"Give a rate for {currency} under this default's `rates`.")
    return Holding(
        segment,
        currency,
        value=_amount(node.get("value", 0), currency, signed=True),
        margin=_margin(node, currency),
        contribution=_amount(node.get("contribution", plain(usual, currencies[0])), currencies[0]),
        trades=node.get("trades", 40).integer(least=1, most=10_000),
        fall=node.get("fall", "1").weight(most=20),
    )


def _client(name: str, node: Node, currency: str, segments: list[str]) -> Client:
    node.only("name", "segment", "margin", "ported")
    margin = _margin(node, currency)
    return Client(name, node.get("segment").choice(segments), margin, node.get("ported", False).boolean())


def _step(node: Node, segments: list[str]) -> Step:
    node.only("do", "segment", "units", "appetite")
    return Step(
        do=node.get("do").choice(("hedge", "auction", "tear-up")),
        segment=node.get("segment").choice(segments),
        units=node.get("units", 20).integer(least=1, most=1000),
        appetite=node.get("appetite", "1").weight(most=5),
    )
