"""Starting a drill: its own book, its players and their figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from random import Random

from django.db import transaction

from auctions.models import Arrangement
from core import audit, ledger, live, notices
from core.errors import Conflict, Forbidden, Refused
from core.ledger import Place
from core.locks import lock
from core.models import Book
from core.rules.split import split
from drills import invented, library, simulated
from drills.models import Drill, Player
from drills.rules import scenario
from drills.rules.bidders import Style, styles
from drills.rules.scenario import Scenario
from drills.services import script
from members import audience, funds
from members.access import require_officer
from members.models import Activity, Firm, Group, Person, Role
from members.rules.segments import covers, group_of, segment_name

PRACTICE_WINDOW = timedelta(minutes=3)
PRACTICES_A_DAY = 30
MARGIN_PER_CONTRIBUTION = 20


@dataclass(frozen=True)
class Seat:
    firm: Firm
    style: Style | None = None
    """None for the firm's own people."""
    actor: Person | None = None


@dataclass(frozen=True, kw_only=True)
class Setup:
    source: str
    seed: int = 1
    window: timedelta = timedelta(minutes=10)
    autopilot: bool = False
    four_eyes: bool = False
    real_figures: bool = False
    members: int | None = None
    """Instead of the scenario's number. Invented members fill the places that `seats` leaves."""
    seats: Sequence[Seat] = field(default_factory=list)


def start(*, actor: Person, setup: Setup) -> Drill:
    require_officer(actor)
    return _start(actor, setup, practice_of=None)


def may_practise(actor: Person) -> bool:
    return actor.firm is not None and not actor.firm.clears_through_id and actor.has(Role.BIDDER)


def _require_bidder(actor: Person) -> Firm:
    if actor.firm is None or not may_practise(actor):
        raise Forbidden("Practice is for the bidders of a clearing member.")
    return actor.firm


def practicable(actor: Person) -> dict[str, Scenario]:
    """The ready scenarios with an auction that this bidder would be asked to bid in."""
    firm = _require_bidder(actor)
    return {
        name: plan
        for name, plan in library.titles().items()
        if any(covers(firm.licences, segment) and actor.bids_in(segment) for segment in plan.fund)
    }


@transaction.atomic
def practise(*, actor: Person, name: str, seed: int) -> Drill:
    """A bidder alone, against simulated rivals and staff, on invented figures."""
    firm = _require_bidder(actor)
    if name not in practicable(actor):
        raise Refused("You cannot bid in this scenario's groups.", field="scenario")
    lock(Book.real())
    own = Drill.objects.filter(practice_of=firm)
    if own.filter(ended_at=None).exists():
        raise Conflict("Your firm already has a practice running. Finish or end that one first.")
    setup = Setup(source=library.ready(name), seed=seed, window=PRACTICE_WINDOW, autopilot=True, seats=[Seat(firm)])
    drill = _start(actor, setup, practice_of=firm)
    if own.filter(started_at__gt=drill.started_at - timedelta(days=1)).count() > PRACTICES_A_DAY:
        raise Conflict(f"A firm can practise {PRACTICES_A_DAY} times a day.")
    return drill


@transaction.atomic
def _start(actor: Person, setup: Setup, *, practice_of: Firm | None) -> Drill:
    plan = scenario.read(setup.source)
    _check_segments(plan)
    lock(Book.real())  # simulated firms and people are shared, and two drills may start at once
    book = Book.objects.create(
        name=plan.title,
        currency=plan.currency,
        is_drill=True,
        autopilot=setup.autopilot,
        four_eyes=setup.four_eyes and not setup.autopilot,
    )
    drill = Drill.objects.create(
        book=book,
        source=setup.source,
        seed=setup.seed,
        window_seconds=int(setup.window.total_seconds()),
        practice_of=practice_of,
        started_by=actor,
    )
    random = Random(setup.seed)
    players = _seat(drill, setup, random)
    if setup.real_figures:
        _copy_figures(book, {seat.firm: player.firm for seat, player in zip(setup.seats, players, strict=True)})
    else:
        _invent_figures(book, plan, [player.firm for player in players], random)
    _add_defaulters(book, plan)
    audit.record(book.chain, actor, "drill.started", scenario=plan.title, seed=setup.seed, members=len(players))
    if not practice_of:
        people = audience.people_of(book, [player.firm_id for player in players if not player.style])
        body = (
            f"Your firm plays in a fire drill: {plan.title}. Treat its auctions as you would real ones. "
            "The trades are invented, so your scorecard tells your bidders what a unit is worth."
        )
        notices.send(people, book=book, subject="A drill has started", body=body, link=drill.address)
    live.changed(live.STAFF)
    return script.advance(drill)


def _check_segments(plan: Scenario) -> None:
    codes = set(Group.objects.values_list("code", flat=True))
    for segment in plan.fund:
        if group_of(segment) not in codes:
            raise Refused(f"{segment}: there is no group {group_of(segment)}. Use one of {', '.join(sorted(codes))}.")
        if segment != (proper := segment_name(*segment.partition("/")[::2])):
            raise Refused(f"Write the segment {segment} as {proper}.")
    for step in (step for default in plan.defaults for step in default.steps):
        if step.do == "tear-up" and not Group.of(step.segment).is_listed_derivatives:
            raise Refused(f"A scenario can tear up only listed derivatives, and not {step.segment}.")


def _seat(drill: Drill, setup: Setup, random: Random) -> list[Player]:
    """A simulated real firm is played by a twin, so that its own people hear nothing and answer for nothing."""
    plan, seats = drill.scenario, list(setup.seats)
    if not setup.real_figures:
        wanted, taken = setup.members or plan.members, {seat.firm.name for seat in seats}
        names = [name for name in invented.firm_names(wanted) if name not in taken][: max(wanted - len(seats), 0)]
        seats += map(Seat, simulated.firms(names), styles(plan.mix, random))
    if not seats:
        raise Refused("A drill needs at least one surviving member.")
    doubled = [seat.firm for seat in seats if seat.style and not seat.actor and not seat.firm.invented]
    twins = dict(zip(doubled, simulated.firms([firm.key for firm in doubled], "simulated"), strict=True))
    for firm, twin in twins.items():
        twin.licences, twin.cannot_process = firm.licences, firm.cannot_process
    Firm.objects.bulk_update(twins.values(), ["licences", "cannot_process"])
    firms = [twins.get(seat.firm, seat.firm) for seat in seats]
    unreal = [firm for firm in firms if firm.invented]
    actors = dict(zip(unreal, simulated.bidders(unreal), strict=True))
    _opt_in_to_hedging(unreal, plan)
    return Player.objects.bulk_create(
        Player(drill=drill, firm=firm, style=seat.style or "", actor=seat.actor or actors.get(firm))
        for seat, firm in zip(seats, firms, strict=True)
    )


def _opt_in_to_hedging(firms: Sequence[Firm], plan: Scenario) -> None:
    groups = Group.objects.filter(code__in=[group_of(segment) for segment in plan.fund])
    arrangements = [Arrangement(firm=firm, group=group, hedges=True) for group in groups for firm in firms]
    Arrangement.objects.bulk_create(arrangements, ignore_conflicts=True)


def _invent_figures(book: Book, plan: Scenario, firms: Sequence[Firm], random: Random) -> None:
    balances, rows = {Place(kind): amount for kind, amount in plan.house.items()}, []
    for segment, total in plan.fund.items():
        shares = split(total, {firm.key: random.randrange(20, 200) for firm in firms})
        for firm in firms:
            margin = shares[firm.key] * MARGIN_PER_CONTRIBUTION
            balances[funds.contribution(firm.key, segment)] = shares[firm.key]
            trades = random.randrange(40, 4000)
            rows.append(Activity(book=book, firm=firm, segment=segment, trades=trades, margin=margin, notional=margin))
    Activity.objects.bulk_create(rows)
    ledger.bring_to(book, balances, memo="Invented for the drill")


def _copy_figures(book: Book, playing: Mapping[Firm, Firm]) -> None:
    """`playing` gives, for each real member, the firm that stands for it in the drill."""
    real, by_key = Book.real(), {firm.key: player for firm, player in playing.items()}
    rows = {}
    for row in Activity.objects.filter(book=real, firm__in=playing).select_related("firm"):
        row.pk, row.book, row.firm = None, book, playing[row.firm]
        rows[row.firm, row.segment] = row
    balances = {Place(kind): amount for kind, amount in funds.resources(real).items()}
    for (key, segment), amount in funds.contributions(real).items():
        if firm := by_key.get(key):
            balances[funds.contribution(firm.key, segment)] = amount
            # A drill's members are those with activity in its book.
            idle = Activity(book=book, firm=firm, segment=segment, trades=0, margin=0, notional=0)
            rows.setdefault((firm, segment), idle)
    Activity.objects.bulk_create(rows.values())
    ledger.bring_to(book, balances, memo="Copied from the real book")


def _add_defaulters(book: Book, plan: Scenario) -> None:
    """Each has no trades to its name, so none must bid for an earlier one's portfolio."""
    balances = {}
    for default, firm in zip(plan.defaults, simulated.firms([each.name for each in plan.defaults]), strict=True):
        if Activity.objects.filter(book=book, firm=firm).exists():
            raise Refused(f"{default.name} is the name of an invented member. Give the defaulter another.")
        for held in default.portfolios:
            Activity.objects.create(book=book, firm=firm, segment=held.segment, trades=0, margin=0, notional=0)
            balances[funds.contribution(firm.key, held.segment)] = held.contribution
    ledger.bring_to(book, balances, memo="Invented for the drill")
