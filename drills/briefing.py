"""What people need in order to play: the script and its files for staff, and the market for bidders."""

from auctions import hedge_file
from auctions.models import SEALED
from cases.models import Portfolio
from core.errors import NotFound
from core.listing import Cell, Link, Table
from core.rules.money import Amount
from drills import invented, market, scores
from drills.models import Drill
from drills.rules.scenario import Default, Step
from drills.services import steps
from members.access import require_staff
from members.models import Group, Person

FILES = {"hedge": "hedge.csv", "tear-up": "positions.csv"}


def script(actor: Person, drill: Drill) -> Table:
    """For staff who run a drill themselves. They may depart from it."""
    require_staff(actor)
    rows: list[list[Cell]] = []
    for number, (default, step) in enumerate(steps.script(drill)):
        if step is not steps.DECLARE:
            has_file = step.do in FILES and _portfolio(drill, default, step)
            file = Link(FILES[step.do], f"{drill.address}?step={number}") if has_file else None
            rows.append([default.name, _words(default, step), file])
    return Table("script", ["Defaulter", "Step", "Invented file for it"], rows, downloadable=False)


def step_file(actor: Person, drill: Drill, number: str) -> tuple[bytes, str]:
    """What the risk system would supply for a step, and its name."""
    require_staff(actor)
    for place, (default, step) in enumerate(steps.script(drill)):
        if str(place) == number and step.do in FILES and (portfolio := _portfolio(drill, default, step)):
            if step.do == "hedge":
                content = hedge_file.text(invented.hedge(portfolio, step.units), []).encode()
            else:
                content = steps.opposite_positions(drill, portfolio)
            return content, drill.book.marked(FILES[step.do])
    raise NotFound


def guides(actor: Person, drill: Drill) -> list[tuple[str, str]]:
    """For each running auction that the actor may bid in, its title and a unit's value."""
    running = scores.auctions(drill).filter(
        state__in=SEALED, participants__firm=actor.firm_id, participants__minimum__gt=0
    )
    return [
        (auction.title, market.guide(Amount(market.fair_value_of(drill, auction), auction.currency), auction.kind))
        for auction in running.distinct()
        if actor.bids_in(auction.segment)
    ]


def _portfolio(drill: Drill, default: Default, step: Step) -> Portfolio | None:
    declared = drill.scenario.defaults.index(default) < drill.book.cases.count()
    return steps.held(drill, default, step.segment) if declared else None


def _words(default: Default, step: Step) -> str:
    if step.do in ("hedge", "auction"):
        return _auction(default, step) + (" Expect too few bids." if step.appetite < 1 else "")
    ported = ", ".join(client.name for client in default.clients if client.ported)
    return {
        steps.PORT.do: f"Port {ported or 'no client'}, and close out the rest. A simulated member accepts at once.",
        "tear-up": f"Tear up what is left of {step.segment}.",
        steps.SELL_REST.do: "Auction whatever is still held.",
        steps.ALLOCATE.do: "Make the loss allocation final.",
    }[step.do]


def _auction(default: Default, step: Step) -> str:
    held = next(each for each in default.portfolios if each.segment == step.segment)
    group, what, margin = Group.of(step.segment), f"{step.segment} in {step.units:,} units", held.margin // step.units
    if step.do == "hedge":
        distance = Amount(margin // steps.DISTANCES_IN_MARGIN, held.currency)
        return f"Hedge {what}, with a distance of {distance}. Simulated members have opted in."
    if group.is_listed_derivatives:
        return f"Auction {what}, with a maximum spread of {Amount(margin // steps.SPREADS_IN_MARGIN, held.currency)}."
    return f"Auction {step.segment if group.is_otc else what}."
