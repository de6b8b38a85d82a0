"""Invented firms and figures. Any likeness to a real firm is chance."""

from collections.abc import Sequence
from datetime import date, timedelta
from random import Random

from core import clock
from core.rules.money import Amount
from core.tables import write_csv

MILLION = 10**8
"""In cents."""
TREES = ("Alder", "Birch", "Cedar", "Damson", "Elm", "Fir", "Gorse", "Hazel", "Ilex", "Juniper", "Larch", "Maple")
TRADES = ("Bank", "Markets", "Securities", "Capital", "Clearing")
SEGMENTS = (("IRS", "EUR"), ("IRS", "USD"), ("FX", "EURUSD"))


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


def portfolio_file(segments: Sequence[str], random: Random, *, trades: int = 60) -> bytes:
    rows: list[list[str | int | date]] = []
    for segment in segments:
        group, bucket = segment.split("/")
        for _ in range(trades):
            if group == "IRS":
                product, sides, currency = f"{bucket} fixed against overnight swap", ("Pay", "Receive"), bucket
                price, days = f"{random.randrange(1, 4)}.{random.randrange(100):02}%", random.randrange(365, 30 * 365)
            else:
                product, sides, currency = f"{bucket} forward", ("Buy", "Sell"), bucket[:3]
                price, days = f"1.{random.randrange(500, 1500):04}", random.randrange(7, 720)
            size, maturity = random.randrange(1, 50) * 5_000_000, clock.now().date() + timedelta(days=days)
            reference = f"T{len(rows) + 1:05}"
            rows.append([reference, group, bucket, product, random.choice(sides), size, currency, price, maturity])
    return write_csv(["trade", "group", "bucket", "product", "side", "quantity", "currency", "Rate", "Maturity"], rows)
