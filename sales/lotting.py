"""Turns what an officer picks from a portfolio into a sale's lots."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from auctions.holdings import positions
from auctions.rules.units import write_positions
from cases.models import Portfolio
from core import clock
from core.errors import Refused
from core.models import House
from core.rules.money import plain
from members.models import Group
from sales import holdings
from sales.holdings import Holding
from sales.models import Lot
from sales.rules import lots
from sales.rules.lots import Basis, Line
from sales.rules.positions import as_decimal, key

MAX_PICKS = 100
BASES: dict[str, Basis] = {Group.Kind.BONDS: Basis.PERCENT, Group.Kind.CASH: Basis.SHARE}


@dataclass(frozen=True)
class Pick:
    """One position; or, without a contract, the whole portfolio. `needs` says which figures it takes."""

    contract: str = ""
    settlement: Decimal | None = None
    quantity: Decimal | None = None
    last_night: Decimal | None = None
    margin_parameter: Decimal | None = None
    repo_cash: Decimal | None = None
    repo_rate: Decimal | None = None
    repo_ends: date | None = None
    price: Decimal | None = None
    """With `new_rate`: only for a trade done outside the platform."""
    new_rate: Decimal | None = None


def basis_of(portfolio: Portfolio) -> Basis:
    """How single positions of it are priced."""
    return BASES.get(Group.of(portfolio.segment).kind, Basis.TOTAL)


def needs(holding: Holding | None, basis: Basis, *, outside: bool) -> list[str]:
    """The fields of a `Pick` that apply. All but `quantity` are required."""
    if holding is None:
        return ["price"] if outside else []
    if holding.is_repo and basis == Basis.PERCENT:
        return ["settlement", "repo_cash", "repo_rate", "repo_ends", *(["price", "new_rate"] if outside else [])]
    return [
        "settlement",
        *(["last_night", "margin_parameter"] if basis == Basis.SHARE and holding.position < 0 else []),
        *(["quantity"] if basis != Basis.TOTAL else []),
        *(["price"] if outside else []),
    ]


def why_not_whole(held: dict[str, Holding], basis: Basis) -> str:
    if basis == Basis.SHARE and any(each.position < 0 for each in held.values()):
        return "Each short position has its own maximum repurchase price, so choose single positions."
    if basis == Basis.PERCENT and any(each.is_repo for each in held.values()):
        return "Each repo takes two linked steps, so choose single positions."
    return ""


def chosen(portfolio: Portfolio, contracts: Sequence[str]) -> list[Holding | None]:
    """The holdings of these names; None stands for the whole portfolio."""
    held = holdings.of(portfolio)
    if list(contracts) in ([], [""]):
        if obstacle := why_not_whole(held, basis_of(portfolio)):
            raise Refused(obstacle, field="lots")
        return [None]
    if len(contracts) > MAX_PICKS:
        raise Refused(f"A sale takes at most {MAX_PICKS} positions. Sell the rest in another.", field="lots")
    found: dict[str, Holding | None] = {}
    for name in contracts:
        if key(name) not in held or not held[key(name)].position:
            raise Refused(f"The portfolio has no open position in {name[:200]!r}.", field="lots")
        if key(name) in found:
            raise Refused(f"{name} is chosen twice.", field="lots")
        found[key(name)] = held[key(name)]
    return list(found.values())


def make(portfolio: Portfolio, picks: Sequence[Pick], *, outside: bool) -> tuple[list[Lot], list[Line]]:
    """Unsaved lots; and, for a trade done outside, its prices as lines."""
    basis, made, lines = basis_of(portfolio), list[Lot](), []
    found = chosen(portfolio, [pick.contract for pick in picks])
    for index, (pick, holding) in enumerate(zip(picks or [Pick()], found, strict=True)):
        at = f"lots[{index}]."
        given = _figures(pick, needs(holding, basis, outside=outside), at)
        steps = _lots(portfolio, holding, basis, given, number=len(made) + 1, at=at)
        for lot, name in zip(steps, ("price", "new_rate"), strict=False):
            made.append(lot)
            if outside:
                lines.append(_checked(lot, given[name], field=f"{at}{name}"))
    return made, lines


def _figures(pick: Pick, needed: list[str], at: str) -> dict[str, Any]:
    given = {name: value for name, value in vars(pick).items() if value is not None and name != "contract"}
    if missing := [name for name in needed if name not in given and name != "quantity"]:
        raise Refused("This position needs this figure.", field=f"{at}{missing[0]}")
    for name, value in given.items():
        if name not in needed:
            raise Refused("This does not apply to this position.", field=f"{at}{name}")
        if name in ("quantity", "last_night", "margin_parameter", "repo_cash") and value <= 0:
            raise Refused("This must be above zero.", field=f"{at}{name}")
    return {name: Fraction(value) if isinstance(value, Decimal) else value for name, value in given.items()}


def _lots(
    portfolio: Portfolio, holding: Holding | None, basis: Basis, given: dict[str, Any], *, number: int, at: str
) -> Iterator[Lot]:
    currency = portfolio.currency
    if holding is None:
        worth, name = plain(holdings.value(portfolio), currency), f"The whole {portfolio.segment} portfolio"
        trades = write_positions(positions(portfolio))
        yield Lot(
            number=number, name=name, basis=Basis.TOTAL, currency=currency, size="1", settlement=worth, trades=trades
        )
        return
    sign, held = 1 if holding.position > 0 else -1, abs(holding.position)
    if (quantity := given.get("quantity", held)) > held:
        raise Refused(f"The portfolio has only {as_decimal(held):,f}.", field=f"{at}quantity")
    lot = Lot(
        number=number,
        name=holding.title,
        contract=key(holding.name),
        basis=basis,
        currency=currency,
        size="1" if basis == Basis.TOTAL else _text(sign * quantity),
        settlement=_text(given["settlement"]),
        trades=write_positions(holding.trades) if basis == Basis.TOTAL else [],
        linked=number + 1 if "repo_cash" in given else None,
    )
    _checked(lot, given["settlement"], field=f"{at}settlement")
    if "last_night" in given:
        figures = given["last_night"], given["settlement"], given["margin_parameter"]
        most = lots.maximum_repurchase_price(last_night=figures[0], before_default=figures[1], parameter=figures[2])
        _checked(lot, round(most), field=f"{at}margin_parameter")
        lot.ceiling = _text(most)
        lot.ceiling_why = "The lower of {0} + 0.5 × {2} and {1} + 1.1 × {2}".format(*map(_text, figures))
        del lot.rule
    yield lot
    if lot.linked:
        days = (given["repo_ends"] - clock.now().astimezone(House.get().zone).date()).days
        if not 0 < days <= 3660:
            raise Refused("A repo ends after today, and within ten years.", field=f"{at}repo_ends")
        kind = "Reverse repo" if sign > 0 else "Repo"
        yield Lot(
            number=lot.linked,
            name=f"{kind} until {given['repo_ends']:%d %b %Y} against {holding.title}",
            basis=Basis.RATE,
            currency=currency,
            size=_text(sign * given["repo_cash"]),
            settlement=_text(given["repo_rate"]),
            days=days,
            linked=number,
        )


def _checked(lot: Lot, price: Fraction | int, *, field: str) -> Line:
    line = Line(lot.number, Fraction(price), abs(lot.rule.size))
    try:
        lots.check(lot.rule, line, at="")
    except Refused as refusal:
        raise Refused(refusal.message, field=field) from None
    return line


def _text(number: Fraction) -> str:
    return f"{as_decimal(number):f}"
