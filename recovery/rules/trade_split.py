"""One OTC trade, shared among members by margin (Clearing Conditions 7.5.4.2)."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.errors import Refused
from core.rules.split import split
from recovery.rules.prices import WITHOUT_AUCTION, first_price
from recovery.rules.sharing import Place, share_out


@dataclass(frozen=True)
class TradeSplit:
    currency: str
    notional: int
    prices: Mapping[str, int]
    """For the whole trade."""
    margins: Mapping[Place, int]


@dataclass(frozen=True)
class Outcome:
    price: int
    price_source: str
    notionals: Mapping[Place, int]
    amounts: Mapping[Place, int]
    """The price, shared as the notional is."""


def split_trade(given: TradeSplit) -> Outcome:
    source, price = first_price(given.prices, WITHOUT_AUCTION)
    if given.notional <= 0:
        raise Refused("The notional must be above zero.", field="notional")
    if not any(given.margins.values()):
        raise Refused("No member has any margin to share the trade by.", field="margins")
    notionals, sign = share_out(given.notional, given.margins), -1 if price < 0 else 1
    amounts = {place: sign * part for place, part in split(abs(price), notionals).items()}
    return Outcome(price, source, notionals, amounts)
