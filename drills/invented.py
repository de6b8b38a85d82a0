"""Invented firms and trades. Any likeness to a real firm is chance."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from random import Random

from auctions.rules.units import Position
from cases.models import Portfolio
from core import clock
from core.rules.money import Amount, decimals
from core.rules.split import split
from core.tables import write_csv
from drills.rules.scenario import Client
from members.models import Group

MILLION = 10**8
"""In cents."""
SEGMENTS = (("IRS", "EUR"), ("IRS", "USD"), ("FX", "EURUSD"))
TREES = ("Alder", "Birch", "Cedar", "Damson", "Elm", "Fir", "Gorse", "Hazel", "Ilex", "Juniper", "Larch", "Maple")
TRADES = ("Bank", "Markets", "Securities", "Capital", "Clearing")
Row = list[str | int | date | Decimal | Amount]


def firm_names(count: int) -> list[str]:
    names = [f"{TREES[i % len(TREES)]} {TRADES[i % len(TRADES)]}" for i in range(count)]
    distinct = len(TREES) * len(TRADES)
    return [name if i < distinct else f"{name} {i // distinct + 1}" for i, name in enumerate(names)]


def standing_files(firms: Sequence[str], random: Random) -> dict[str, bytes]:
    """Members, activity and contributions, as the files that an officer would upload."""
    members: list[list[str]] = []
    activity: list[list[str | int | Amount]] = []
    contributions: list[list[str | Amount]] = []
    for number, firm in enumerate(firms, 1):
        # The telephone numbers are from a range kept for fiction.
        members.append([firm, "Default desk", f"desk{number}@firm.example", f"+44 20 7946 0{number % 1000:03}"])
        for group, bucket in SEGMENTS:
            margin = random.randrange(40, 400) * MILLION
            notional = margin * random.randrange(80, 140)
            activity.append(
                [firm, group, bucket, random.randrange(40, 4000), *(Amount(v, "EUR") for v in (margin, notional))]
            )
            contributions.append([firm, group, bucket, Amount(margin // 20, "EUR")])
    return {
        "members": write_csv(["member", "contact", "email", "phone"], members),
        "activity": write_csv(["member", "group", "bucket", "trades", "margin", "notional"], activity),
        "contributions": write_csv(["member", "group", "bucket", "amount"], contributions),
    }


def portfolio_file(segments: Sequence[str], random: Random, *, trades: int | Sequence[int] = 60, lot: int = 1) -> bytes:
    """So many trades in each segment. Quantities are multiples of `lot`, so that they divide into units."""
    rows: list[Row] = []
    for segment, count in zip(segments, [trades] * len(segments) if isinstance(trades, int) else trades, strict=True):
        kind, (group, _, bucket) = Group.of(segment).kind, segment.partition("/")
        for number in range(1, count + 1):
            maturity = clock.now().date() + timedelta(days=random.randrange(30, 3650))
            rows.append([f"T{len(rows) + 1:05}", group, bucket, *_trade(kind, bucket, number, random, lot), maturity])
    return write_csv(["trade", "group", "bucket", "product", "side", "quantity", "Maturity"], rows)


def _trade(kind: str, bucket: str, number: int, random: Random, lot: int) -> Row:
    size, rate = random.randrange(1, 50), f"{random.randrange(1, 4)}.{random.randrange(100):02}%"
    if kind == Group.Kind.SWAPS:
        return [f"{bucket} overnight index swap at {rate}".strip(), random.choice(("Pay", "Receive")), size * 5_000_000]
    if kind == Group.Kind.FX:
        product = f"{bucket} forward at 1.{random.randrange(500, 1500):04}".strip()
        return [product, random.choice(("Buy", "Sell")), size * 5_000_000]
    if kind == Group.Kind.BONDS:
        return [f"Invented {rate} bond, series {number}", "Long", size * lot * 100_000]
    return [f"Invented future, series {number}", random.choice(("Long", "Short")), size * lot * 10]


def hedge(portfolio: Portfolio, units: int) -> list[Position]:
    side = "Pay" if Group.of(portfolio.segment).is_otc else "Short"
    return [Position("H1", "Invented hedge", side, Fraction(100_000 * units), portfolio.currency)]


def client_files(clients: Sequence[Client], currency: str, *, backup: str) -> dict[str, bytes]:
    """A pool's clients, margins and positions. Only a client that is to be ported has a back-up member."""
    positions: list[Row] = []
    for number, each in enumerate(clients, 1):
        group, _, bucket = each.segment.partition("/")
        trade = _trade(Group.of(each.segment).kind, bucket, number, Random(number), lot=100)
        positions.append([each.name, f"C{number:05}", group, bucket, *trade, 0, Amount(each.margin, currency)])
    header = ["client", "trade", "group", "bucket", "product", "side", "quantity", "value", "margin"]
    return {
        "clients": write_csv(["client", "backup"], [[each.name, backup if each.ported else ""] for each in clients]),
        "margins": write_csv(["client", "margin"], [[each.name, Amount(each.margin, currency)] for each in clients]),
        "positions": write_csv(header, positions),
    }


def opposite_positions(portfolio: Portfolio, members: Sequence[str], *, loss: int, random: Random) -> bytes:
    """Members' positions against what is still held, at prices that lose the clearing house about `loss`."""
    net: Counter[str] = Counter()
    for product, side, quantity in portfolio.trades.values_list("product", "side", "quantity"):
        net[product] += int(Fraction(quantity) * portfolio.held) * (-1 if side in ("Short", "Sell", "Receive") else 1)
    contracts = sum(map(abs, net.values())) or 1
    move = Decimal(loss // contracts).scaleb(-decimals(portfolio.currency))
    before = 20 * move
    rows: list[Row] = []
    for product, held in net.items():
        sign = 1 if held > 0 else -1
        for member, count in split(abs(held), {key: random.randrange(1, 10) for key in members}).items():
            if count:
                rows.append([member, product, -sign * count, before - sign * move, before])
    return write_csv(["member", "contract", "quantity", "settlement", "margined_to"], rows)
