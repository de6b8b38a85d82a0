"""Which price a recovery tool uses: the first that exists, in a fixed order."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from core.errors import Refused

Price = TypeVar("Price")

LABELS = {
    "auction": "Best accepted auction price",
    "settlement": "Last settlement price",
    "market": "Last market price",
    "model": "Model price",
}
TEAR_UP = tuple(LABELS)
WITHOUT_AUCTION = TEAR_UP[1:]


def first_price(prices: Mapping[str, Price], order: Sequence[str]) -> tuple[str, Price]:
    """The source and its price. A price of zero exists."""
    for source in order:
        if source in prices:
            return source, prices[source]
    raise Refused(f"Give at least one price: {', '.join(order)}.", field="prices")
