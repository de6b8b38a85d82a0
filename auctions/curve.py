"""The bid curve: valid lines, best first, against the units on offer. Coordinates are whole pixels."""

from dataclasses import dataclass
from typing import Any

from auctions.models import Auction
from core.rules.money import Amount, parse

LEFT, RIGHT, TOP, BOTTOM = 150, 880, 30, 230
# Lines far behind the clearing point would squeeze the part that matters into a corner.
SHOWN_IN_OFFERS = 3


@dataclass(frozen=True)
class Mark:
    x: int
    y: int
    label: str


@dataclass(frozen=True)
class Curve:
    won: str
    lost: str
    offer: Mark
    clearing: Mark
    levels: list[Mark]
    guides: list[Mark]
    end: Mark


def curve(auction: Auction, given: dict[str, Any], output: dict[str, Any]) -> Curve | None:
    if auction.is_single or not output["fills"]:
        return None
    currency, widest = auction.currency, auction.units * SHOWN_IN_OFFERS
    blocks = {line["id"] for line in given["lines"] if "all_or_nothing" in line}
    steps, total, guides = [], 0, dict[str, int]()
    for line in output["ranking"]:
        if line["line"] in blocks:
            guides.setdefault("Best all-or-nothing", parse(line["price"], currency))
        elif total < widest:
            steps.append((total, total := min(total + line["units"], widest), parse(line["price"], currency)))
    if output.get("reference_price") is not None:
        guides["Reference price"] = parse(output["reference_price"], currency)
    last, sold = parse(output["fills"][-1]["price"], currency), auction.units - output["unsold"]
    prices, span = [price for _, _, price in steps] + list(guides.values()), max(total, auction.units)
    low, high = min(prices), max(prices)

    def x(units: int) -> int:
        return LEFT + (RIGHT - LEFT) * units // span

    def y(price: int) -> int:
        return (TOP + BOTTOM) // 2 if low == high else BOTTOM - 10 - (BOTTOM - TOP - 20) * (price - low) // (high - low)

    def points(start: int, end: int) -> str:
        inside = [(max(a, start), min(b, end), price) for a, b, price in steps if b >= start and a <= end]
        return " ".join(dict.fromkeys(f"{x(units)},{y(price)}" for a, b, price in inside for units in (a, b)))

    filled = 0 if output["fills"][0]["line"] in blocks else sold
    won = points(0, filled).split() if filled else []
    if won and (stop := f"{x(filled)},{y(last)}") in won:
        won = won[: won.index(stop) + 1]
    return Curve(
        won=" ".join(won),
        lost=points(filled, span),
        offer=Mark(x(auction.units), TOP, f"{auction.units:,} on offer"),
        clearing=Mark(x(sold), y(last), f"Clears {sold:,} units at {Amount(last, currency)}"),
        levels=[Mark(LEFT, y(price), str(Amount(price, currency))) for price in sorted({low, high})],
        guides=[Mark(RIGHT, y(price), f"{name}: {Amount(price, currency)}") for name, price in guides.items()],
        end=Mark(RIGHT, BOTTOM, f"{span:,} units"),
    )
