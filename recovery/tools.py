"""The four recovery tools: what each reads, how it is planned, and the words for it."""

from collections.abc import Callable
from dataclasses import dataclass

from cases.models import Portfolio
from core.errors import Conflict, Refused
from core.tables import Layout, Options
from members.models import Group
from recovery import layouts
from recovery.models import Tool
from recovery.plans import booking, ending
from recovery.plans.plan import Plan
from sales import holdings


@dataclass(frozen=True)
class Way:
    fill: Callable[[Plan, dict[str, bytes]], None]
    layout: Layout
    file_label: str
    explained: str
    notice: str
    """The name of its notice."""
    effect: str
    """What the notice tells a member."""
    otc_only: bool = False


WAYS = {
    Tool.TEAR_UP: Way(
        ending.partial_tear_up,
        layouts.POSITIONS,
        "Members' positions",
        "Ends just enough of the surviving members' opposite positions to cancel those that the clearing house still "
        "holds. Members share them by open interest, in whole contracts, and are paid in cash.",
        "Cash Settlement Notice",
        "The positions below are ended and settled in cash. Your firm's other positions stand.",
    ),
    Tool.MANDATORY_HEDGE: Way(
        booking.mandatory_hedge,
        layouts.HEDGES,
        "Hedge trades",
        "Members must take the other side of hedges that you choose, shared by their three-month average margin. "
        "The hedged portfolio then goes to a further auction.",
        "Hedging Transaction Notice",
        "The trades below are booked to your firm's accounts, against the clearing house.",
        otc_only=True,
    ),
    Tool.FINAL_ALLOCATION: Way(
        booking.final_allocation,
        layouts.TRADE_PRICES,
        "Prices of the remaining trades",
        "If the further auction fails too, each remaining trade is split among that auction's mandatory "
        "participants by their three-month average margin, and booked to their own accounts.",
        "Additional Transaction Notice",
        "The trades below are booked to your firm's own account, against the clearing house.",
        otc_only=True,
    ),
    Tool.CASH_SETTLEMENT: Way(
        ending.cash_settlement,
        layouts.POSITIONS,
        "All positions in the group",
        "The last resort. Ends every position of every member in the liquidation group, and pays each in cash.",
        "Liquidation Group Cash Settlement Notice",
        "All positions in the group are ended and settled in cash. Your firm's are below.",
    ),
}


def for_portfolio(portfolio: Portfolio) -> list[Tool]:
    is_otc = Group.of(portfolio.segment).is_otc
    return [tool for tool, way in WAYS.items() if is_otc or not way.otc_only]


def plan(portfolio: Portfolio, tool: Tool, files: dict[str, bytes], options: Options) -> Plan:
    """What the tool would do now. What is wrong with the files is in the plan's faults."""
    if tool not in for_portfolio(portfolio):
        raise Conflict(f"A {tool.label.lower()} is only for swaps and FX.")
    if "margins" in files and tool != Tool.MANDATORY_HEDGE:
        raise Refused("Only a mandatory hedge reads margins by account.", field="margins")
    made = Plan(holdings.free(portfolio), options, scope=portfolio.segment)
    WAYS[tool].fill(made, files)
    made.check_size()
    for departure in made.exits:
        holdings.free(departure.portfolio)
        for currency in departure.proceeds:
            try:
                departure.portfolio.case.rate(currency)
            except Refused as refusal:
                made.fault(None, "currency", refusal.message)
    return made
