"""The tools that end members' positions: a partial tear-up, and the cash settlement of a group."""

from collections import Counter
from collections.abc import Iterable

from auctions.models import DECIDED
from core.rules.document import MAX_INTEGER
from members.models import Group
from members.rules.segments import group_of
from recovery.plans import contracts
from recovery.plans.plan import Exit, Plan
from recovery.rules.documents import write_tear_up, write_tear_up_outcome
from recovery.rules.prices import WITHOUT_AUCTION, first_price
from recovery.rules.tear_up import TearUp, tear_up
from sales import holdings
from sales.rules.positions import described


def partial_tear_up(plan: Plan, files: dict[str, bytes]) -> None:
    """Tear up the portfolio's position in each contract of the file. Its other contracts stay."""
    found = contracts.read(plan, files["file"])
    if plan.faults:
        return
    portfolio = plan.portfolio
    auctions = portfolio.case.auctions.filter(segment=portfolio.segment, state__in=DECIDED)
    sold_some = any(auction.results.latest().output["fills"] for auction in auctions)
    departure = Exit(portfolio, leaving := {})
    for key, contract in found.items():
        if not (remaining := contract.held.get(portfolio)):
            continue
        if remaining.denominator != 1 or abs(remaining) > MAX_INTEGER:
            plan.fault(contract.row, None, f"The portfolio is {described(remaining)}: not whole contracts to share.")
        elif not contract.prices:
            plan.fault(contract.row, "settlement", f"{contract.name} has no price in any of its rows.")
        elif "auction" in contract.prices and not sold_some:
            plan.fault(contract.row, "auction", f"No auction of {portfolio.segment} has an accepted price.")
        else:
            given = TearUp(contract.currency, int(remaining), contract.prices, contract.positions)
            outcome, sign = tear_up(given), 1 if remaining > 0 else -1
            for place, count in outcome.terminated.items():
                plan.legs.append(leg := contract.ended(place, -sign * count, outcome.price_source, outcome.price))
                departure.proceeds[leg.currency] -= leg.cash
            leaving[key] = remaining - sign * outcome.uncovered
            written = write_tear_up(given, contract.places), write_tear_up_outcome(outcome, contract.places)
            plan.calculations.append(
                {"kind": "tear-up", "of": contract.name, "input": written[0], "output": written[1]}
            )
            if outcome.uncovered:
                plan.remarks.append(f"{contract.name}: {outcome.uncovered:,} have no opposite position, and stay.")
    if not plan.legs and not plan.faults:
        plan.fault(None, "contract", f"No position in the file is opposite to one of the {plan.scope} portfolio.")
    # Trades that net to nothing need nobody's position, and must not keep the portfolio open.
    held = holdings.of(portfolio)
    leaving |= {key: each.position for key, each in held.items() if len(each.trades) > 1 and not each.position}
    if staying := [each.name for key, each in held.items() if key not in leaving]:
        plan.remarks.append(f"Not in the file, so still held afterwards: {_some(staying)}.")
    _note_whole_prices(plan, found.values())
    plan.exits.append(departure)


def cash_settlement(plan: Plan, files: dict[str, bytes]) -> None:
    """End every position in the group: all members' and, with them, all that the clearing house holds."""
    plan.scope = group_of(plan.portfolio.segment)
    found = contracts.read(plan, files["file"])
    if plan.faults:
        return
    exits = {each: Exit(each, None) for each in contracts.held_in_group(plan.portfolio)}
    for portfolio in exits:
        if missing := [each.name for key, each in holdings.of(portfolio).items() if key not in found and each.position]:
            plan.fault(None, "contract", f"A group is settled whole, but the file lacks {_some(missing)}.")
    rounding: Counter[str] = Counter()
    for contract in found.values():
        if not contract.prices.keys() & set(WITHOUT_AUCTION):
            plan.fault(contract.row, "settlement", f"{contract.name} has no settlement, market or model price.")
            continue
        source, price = first_price(contract.prices, WITHOUT_AUCTION)
        legs = [
            contract.ended(place, held, source, price) for place, held in sorted(contract.positions.items()) if held
        ]
        plan.legs += legs
        rounding[contract.currency] -= sum(leg.cash for leg in legs)
        for portfolio, position in contract.held.items():
            exits[portfolio].proceeds[contract.currency] += (worth := contract.cash(position, price))
            rounding[contract.currency] -= worth
    # Each account's payment is rounded by itself. The odd cents are the clearing house's, so they enter the loss.
    exits[plan.portfolio].proceeds.update({currency: odd for currency, odd in rounding.items() if odd})
    plan.exits += exits.values()
    _note_whole_prices(plan, found.values())
    plan.remarks.append(f"Suspend clearing in {plan.scope} at the same time, and tell its markets.")
    if others := sorted({each.case.reference for each in exits} - {plan.portfolio.case.reference}):
        plan.remarks.append(f"It also ends what is held in {plan.scope} for these cases: {', '.join(others)}.")


def _note_whole_prices(plan: Plan, found: Iterable[contracts.Contract]) -> None:
    """A future whose `margined_to` was left out, or headed otherwise, would pay its whole notional."""
    ended = {leg.contract for leg in plan.legs}
    names = [each.name for each in found if each.name in ended and "margined_to" not in each.terms]
    if names and not Group.of(plan.portfolio.segment).is_otc:
        plan.remarks.append(f"The whole price is paid for: {_some(names)}. If one is a future, give its margined_to.")


def _some(names: list[str]) -> str:
    return "; ".join(names[:5]) + (f" and {len(names) - 5:,} more" if len(names) > 5 else "")
