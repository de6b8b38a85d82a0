"""What a scenario's staff do. Each step returns whether it is done, and is prompted again until it is."""

from collections.abc import Callable
from datetime import timedelta
from math import lcm
from random import Random

from auctions.models import DECIDED, Auction, State
from auctions.rules.auction import Format
from auctions.rules.clearing import Side
from auctions.services import drafting, duties, lifecycle
from cases.models import Case, Portfolio
from cases.services.declaring import Valuation
from collateral.rules.pool import WITHOUT_EXCESS
from collateral.services import period, transfers
from core import clock
from core.errors import Conflict
from core.models import Book
from core.rules.money import Amount, times
from drills import invented, market, simulated
from drills.models import Drill
from drills.rules.scenario import Default, Step
from drills.staff import Staff
from members import audience
from members.rules.segments import covers
from recovery import services as recovery
from recovery.models import Tool

DECLARE, PORT, SELL_REST, ALLOCATE = Step("declare"), Step("port"), Step("sell the rest"), Step("allocate")
SPREADS_IN_MARGIN, DISTANCES_IN_MARGIN = 2, 20
ROUNDS = 4
"""The most auctions that the autopilot holds for one portfolio."""


def script(drill: Drill) -> list[tuple[Default, Step]]:
    return [
        (default, step)
        for default in drill.scenario.defaults
        for step in (DECLARE, *([PORT] if default.clients else []), *default.steps, SELL_REST, ALLOCATE)
    ]


def current(drill: Drill) -> tuple[Default, Step] | None:
    return next(iter(script(drill)[drill.position :]), None)


def case_of(drill: Drill, default: Default) -> Case:
    return Case.objects.get(book=drill.book, defaulter__key__iexact=simulated.key(default.name))


def declare(drill: Drill, staff: Staff, default: Default, step: Step) -> bool:
    (firm,) = simulated.firms([default.name])
    if default.clients:
        files = invented.client_files(default.clients, drill.book.currency, backup=drill.players.all()[0].firm.key)
        staff.open_pool(firm, WITHOUT_EXCESS, files)
    lot = lcm(Step("").units, *(each.units for each in default.steps))
    segments, trades = zip(*((held.segment, held.trades) for held in default.portfolios), strict=True)
    # The scenario declares the default, so nobody is asked to approve it.
    Book.objects.filter(pk=drill.pk).update(four_eyes=False)
    Staff(Book.objects.get(pk=drill.pk), staff.officer, staff.approver).declare(
        firm,
        reason=default.reason,
        collateral=default.collateral,
        portfolio=invented.portfolio_file(segments, Random(f"{drill.seed} {default.name}"), trades=trades, lot=lot),
        valuations={held.segment: Valuation(held.currency, held.value, held.margin) for held in default.portfolios},
        rates=default.rates,
    )
    Book.objects.filter(pk=drill.pk).update(four_eyes=drill.book.four_eyes)
    return True


def port(drill: Drill, staff: Staff, default: Default, step: Step) -> bool:
    actor, case = staff.officer, case_of(drill, default)
    porting = period.announce(actor=actor, case=case, insolvency=False, ends_at=clock.now() + drill.window)
    if any(client.ported for client in default.clients):
        offers = transfers.offer_to_backups(actor=actor, porting=porting, request="A standing instruction")
        transfers.answer(actor=actor, transfers=offers, accept=True, note="Simulated")
    if not all(client.ported for client in default.clients):
        staff.approve(period.propose_termination(actor=actor, porting=porting, reason="No other client has a back-up."))
    return True


def auction(drill: Drill, staff: Staff, default: Default, step: Step) -> bool:
    if not (portfolio := held(drill, default, step.segment)):
        return True
    _open(drill, staff, portfolio, step)
    return False


def sell_rest(drill: Drill, staff: Staff, default: Default, step: Step) -> bool:
    if not (portfolio := held(drill, default)):
        return True
    earlier = list(portfolio.auctions.filter(state__in=DECIDED).exclude(format=Format.HEDGING))
    if len(earlier) >= ROUNDS:
        raise Conflict(f"{len(earlier)} auctions have not sold all of {portfolio.segment}.")
    units = earlier[0].results.latest().output["unsold"] if earlier else step.units
    _open(drill, staff, portfolio, Step("auction", units=units))
    return False


def tear_up(drill: Drill, staff: Staff, default: Default, step: Step) -> bool:
    if portfolio := held(drill, default, step.segment):
        upload = staff.upload("positions.csv", opposite_positions(drill, portfolio))
        reason = "The auction found too few bids."
        staff.approve(
            recovery.propose(actor=staff.officer, portfolio=portfolio, tool=Tool.TEAR_UP, upload=upload, reason=reason)
        )
    return True


def allocate(drill: Drill, staff: Staff, default: Default, step: Step) -> bool:
    if not (case := case_of(drill, default)).closed_at:
        staff.finalise(case)
    return True


def opposite_positions(drill: Drill, portfolio: Portfolio) -> bytes:
    members = sorted(audience.survivors(drill.book).values_list("key", flat=True))
    loss = times(portfolio.margin, portfolio.held * market.fall(drill, portfolio))
    return invented.opposite_positions(portfolio, members, loss=loss, random=Random(drill.seed))


def held(drill: Drill, default: Default, segment: str = "") -> Portfolio | None:
    portfolios = case_of(drill, default).portfolios.prefetch_related("disposals")
    return next((each for each in portfolios if each.held and segment in ("", each.segment)), None)


def _open(drill: Drill, staff: Staff, portfolio: Portfolio, step: Step) -> None:
    kind = Format.HEDGING if step.do == "hedge" else drafting.formats(portfolio)[0]
    if kind is Format.HEDGING and step.do != "hedge":
        raise Conflict(f"{portfolio.segment} is not auctioned: it needs an independent sale.")
    units = 1 if kind is Format.SINGLE_UNIT else step.units
    margin, expiry = times(portfolio.margin, portfolio.held / units), clock.now() + drill.window
    side = Random(f"{drill.seed} {drill.position} {units}").choice(list(Side))
    sign = side.sign if kind.is_two_sided else Side.SELL.sign
    value = market.fair_value(drill, portfolio, kind=kind, share=portfolio.held / units, sign=sign)
    own: dict[Format, dict] = {
        Format.SINGLE_UNIT: {"unit_margin": margin},
        Format.TWO_WAY: {
            "unit_margin": margin,
            "max_spread": margin // SPREADS_IN_MARGIN,
            "shown_columns": portfolio.extra_columns,
        },
        Format.BONDS: {"unit_margin": margin, "risk_parameter": margin},
        Format.HEDGING: {
            "distance": margin // DISTANCES_IN_MARGIN,
            "hedge": invented.hedge(portfolio, units),
            "margin_before": portfolio.margin,
            "margin_after": portfolio.margin * 3 // 5,
        },
    }
    draft = drafting.Draft(
        format=kind,
        units=units,
        expires_at=expiry,
        accepts_at=expiry + timedelta(minutes=1),
        settles_at=expiry + timedelta(hours=1),
        departure="The product runs this drill, and convenes no committee.",
        notes=market.guide(Amount(value, portfolio.currency), kind),
        **own[kind],
    )
    drill.auction = drafting.create(actor=staff.officer, portfolio=portfolio, draft=draft, side=side)
    if kind is Format.HEDGING:
        # Simulated members have opted in. Real ones are appointed, so that everyone gets to rehearse.
        for place in drill.auction.participants.filter(firm__in=drill.players.values("firm"), mandatory=False):
            if covers(place.firm.licences, portfolio.segment):
                duties.appoint(actor=staff.officer, participant=place, reason="For the drill")
    drill.auction = staff.publish(drill.auction)


def finish(staff: Staff, running: Auction) -> bool:
    """Accept an auction once it has closed. Returns whether it is over."""
    running = lifecycle.advance(running)
    if running.state == State.CLOSED:
        running = staff.accept(running)
    return running.state in (*DECIDED, State.CANCELLED)


ACTIONS: dict[str, Callable[[Drill, Staff, Default, Step], bool]] = {
    DECLARE.do: declare,
    PORT.do: port,
    "hedge": auction,
    "auction": auction,
    "tear-up": tear_up,
    SELL_REST.do: sell_rest,
    ALLOCATE.do: allocate,
}
