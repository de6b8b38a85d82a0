"""The tools that book swaps and FX trades to members: mandatory hedges, and the final allocation."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from uuid import UUID

from auctions.holdings import last_auction
from auctions.models import Auction
from auctions.rules.units import Position
from cases.models import Portfolio
from core.errors import Conflict
from core.rules.money import decimals, plain
from core.tables import Row
from members import audience
from members.models import Firm
from recovery.layouts import ACCOUNT_MARGINS, HEDGES, TRADE_PRICES
from recovery.models import Leg, Tool
from recovery.plans.plan import MAX_LEGS, Exit, Plan
from recovery.rules.documents import write_split, write_split_outcome
from recovery.rules.prices import WITHOUT_AUCTION
from recovery.rules.sharing import OWN, Place
from recovery.rules.trade_split import TradeSplit, split_trade
from sales import holdings
from sales.rules import positions

OPPOSITE = {"pay": "Receive", "receive": "Pay", "buy": "Sell", "sell": "Buy"}


def mandatory_hedge(plan: Plan, files: dict[str, bytes]) -> None:
    """Members take the other side of each hedge, in the accounts where their margin arises."""
    portfolio, rows = plan.portfolio, plan.read(files["file"], HEDGES)
    firms = {firm.key: firm for firm in audience.survivors(portfolio.case.book)}
    keys: dict[str, dict[Place, int]] = defaultdict(dict)
    if "margins" in files:
        margins = plan.read(files["margins"], ACCOUNT_MARGINS, currency=portfolio.case.currency)
        for _, place, row in plan.accounts(margins, within="maturity_bucket"):
            keys[positions.key(row["maturity_bucket"])][place] = row["margin"]
        named = {member for bucket in keys.values() for member, _ in bucket}
        if absent := sorted(member for member, _ in _frozen_margins(portfolio) if member not in named):
            plan.remarks.append(f"These have margin in {plan.scope} but are not in the file: {'; '.join(absent)}.")
    else:
        keys[""] = _frozen_margins(portfolio)
        plan.remarks.append("With no file of margins by account, each member's share goes to its own account.")
    taken = holdings.of(portfolio)
    for row in rows if not plan.faults else ():
        bucket = positions.key(row["maturity_bucket"])
        if positions.key(row["trade"]) in taken:
            plan.fault(row, "trade", f"The portfolio already has a trade {row['trade']}.")
        elif not (side := OPPOSITE.get(row["side"].casefold())):
            plan.fault(row, "side", f"Write one of {', '.join(OPPOSITE)}.")
        elif not row["notional"]:
            plan.fault(row, "notional", "A notional is above zero.")
        elif not any(keys[bucket].values()):
            where = f"the maturity bucket {row['maturity_bucket']}" if bucket else f"{plan.scope} without a bucket"
            plan.fault(row, "maturity_bucket", f"No surviving member has margin in {where}.")
        else:
            quantity = Fraction(plain(row["notional"], portfolio.currency))
            hedge = Position(row["trade"], row["product"], row["side"], quantity, portfolio.currency)
            plan.joining.append(hedge)
            _share(plan, row, hedge, side, row["notional"], keys[bucket], firms, paid_by_member=False)


def further_auction(portfolio: Portfolio) -> Auction | None:
    """The segment's latest finished auction, unless a mandatory hedge has changed the portfolio since."""
    if own := last_auction(portfolio):
        return own
    origin = getattr(portfolio, "origin", None)
    if origin is None or origin.earlier.measures.filter(tool=Tool.MANDATORY_HEDGE).exists():
        return None
    return further_auction(origin.earlier)


def final_allocation(plan: Plan, files: dict[str, bytes]) -> None:
    """Every trade that is left goes to the own accounts of the mandatory participants of the last auction."""
    portfolio = plan.portfolio
    if not (auction := further_auction(portfolio)):
        raise Conflict("A final allocation follows an auction that left the portfolio unsold. Hold that auction first.")
    invited = auction.participants.filter(mandatory=True, invited=True, suspension="").values_list("firm", flat=True)
    if not (margins := _frozen_margins(portfolio, among=invited)):
        raise Conflict(f"No mandatory participant of {auction.title} has margin in {plan.scope} to share by.")
    firms = {firm.key: firm for firm in audience.survivors(portfolio.case.book)}
    rows, held = (
        {positions.key(row["trade"]): row for row in plan.read(files["file"], TRADE_PRICES)},
        holdings.of(portfolio),
    )
    if plan.faults:
        return
    for key, row in rows.items():
        if key not in held:
            plan.fault(row, "trade", f"The portfolio has no trade {row['trade']}.")
    for key, holding in held.items():
        if key not in rows:
            plan.fault(None, "trade", f"Every trade is allocated, but the file has no price for {holding.name}.")
        elif len(holding.trades) > 1:
            plan.fault(rows[key], "trade", f"The portfolio has several trades named {holding.name}.")
        elif notional := round(abs(holding.trades[0].quantity) * 10 ** decimals(portfolio.currency)):
            trade = holding.trades[0]
            side = trade.side or ("Long" if trade.quantity > 0 else "Short")
            _share(plan, rows[key], trade, side, notional, margins, firms, paid_by_member=True)
    plan.exits.append(departure := Exit(portfolio, None))
    departure.proceeds[portfolio.currency] = -sum(leg.cash for leg in plan.legs)
    plan.remarks.append(f"Shared among the mandatory participants of {auction.title}, by their average margin.")


def _frozen_margins(portfolio: Portfolio, among: Iterable[UUID] | None = None) -> dict[Place, int]:
    surviving = audience.survivors(portfolio.case.book)
    rows = portfolio.case.figures.filter(segment=portfolio.segment, margin__gt=0, firm__in=surviving)
    rows = rows if among is None else rows.filter(firm__in=among)
    return {(key, OWN): margin for key, margin in rows.values_list("firm__key", "margin")}


def _share(
    plan: Plan,
    row: Row,
    trade: Position,
    side: str,
    notional: int,
    margins: dict[Place, int],
    firms: dict[str, Firm],
    *,
    paid_by_member: bool,
) -> None:
    currency = plan.portfolio.currency
    if not (prices := {source: row[source] for source in WITHOUT_AUCTION if row[source] is not None}):
        plan.fault(row, "settlement", f"{trade.reference} has no settlement, market or model price.")
        return
    if len(plan.legs) + len(margins) > MAX_LEGS:
        raise Conflict(f"This would book more than the limit of {MAX_LEGS:,} trades.")
    given = TradeSplit(currency, notional, prices, margins)
    outcome = split_trade(given)
    written = {"input": write_split(given), "output": write_split_outcome(outcome, currency)}
    plan.calculations.append({"kind": "trade-split", "of": trade.reference, **written})
    for (member, account), part in outcome.notionals.items():
        amount = outcome.amounts[member, account]
        leg = Leg(
            firm=firms[member],
            account=account,
            contract=f"{trade.reference}: {trade.product}" if trade.product else trade.reference,
            side=side,
            quantity=plain(part, currency),
            price=plain(amount, currency),
            price_source=outcome.price_source,
            currency=currency,
            cash=-amount if paid_by_member else amount,
        )
        plan.legs.append(leg)
