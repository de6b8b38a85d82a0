"""Setting an auction up: its format, its unit and its terms."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from fractions import Fraction
from typing import Protocol

from django.db import transaction

from auctions import consultation, holdings
from auctions.models import UNFINISHED, Auction, Unit
from auctions.rules.auction import Format
from auctions.rules.clearing import Side
from auctions.rules.documents import PARAMETERS
from auctions.rules.units import Position, read_positions, write_positions
from auctions.services import duties
from auctions.services.duties import lock_draft as lock_draft
from cases.models import Portfolio
from cases.services.losses import lock_open
from core import audit, clock, live, sealing
from core.errors import Conflict, Refused
from core.rules.money import times
from members.access import require_officer
from members.models import Group, Person

MAX_UNITS = 100_000
# The first is the group's usual one. An OTC trade is never split, and cash equities are never auctioned.
FORMATS: dict[str, tuple[Format, ...]] = {
    Group.Kind.SWAPS: (Format.SINGLE_UNIT, Format.HEDGING),
    Group.Kind.FX: (Format.SINGLE_UNIT, Format.HEDGING),
    Group.Kind.EQUITY: (Format.TWO_WAY, Format.SINGLE_UNIT, Format.HEDGING),
    Group.Kind.FIXED_INCOME: (Format.TWO_WAY, Format.SINGLE_UNIT, Format.HEDGING),
    Group.Kind.BONDS: (Format.BONDS, Format.HEDGING),
    Group.Kind.CASH: (Format.HEDGING,),
}
AMOUNTS = ("unit_margin", "max_spread", "distance", "risk_parameter")
TIMES = ("commences_at", "expires_at", "accepts_at", "settles_at")


@dataclass(frozen=True, kw_only=True)
class Draft:
    """Amounts are per unit, in the portfolio's currency. Each format needs only its own: see `PARAMETERS`."""

    expires_at: datetime
    accepts_at: datetime
    settles_at: datetime
    commences_at: datetime | None = None
    notes: str = ""
    format: Format = Format.SINGLE_UNIT
    units: int = 1
    unit_margin: int = 0
    max_spread: int | None = None
    distance: int | None = None
    risk_parameter: int | None = None
    shown_columns: Sequence[str] = ()
    """The portfolio's extra columns that two-way bidders get. A hedge's are all shown."""
    hedge: Sequence[Position] = ()
    """All that the clearing house wants to enter into, from its own side."""
    hedge_columns: Sequence[str] = ()
    margin_before: int | None = None
    margin_after: int | None = None
    recommendation: str = ""
    departure: str = ""


class Timetable(Protocol):
    @property
    def commences_at(self) -> datetime | None: ...
    @property
    def expires_at(self) -> datetime: ...
    @property
    def accepts_at(self) -> datetime: ...
    @property
    def settles_at(self) -> datetime: ...


_OF_THE_UNIT = ("shown_columns", "hedge", "hedge_columns")
_STORED = [field.name for field in fields(Draft) if field.name not in _OF_THE_UNIT]


def formats(portfolio: Portfolio) -> tuple[Format, ...]:
    return FORMATS[Group.of(portfolio.segment).kind]


def draft_of(auction: Auction) -> Draft:
    unit, stored = auction.unit, {name: getattr(auction, name) for name in _STORED}
    stored["format"] = auction.kind
    return Draft(
        **stored, shown_columns=unit.shown_columns, hedge=read_positions(unit.hedge), hedge_columns=unit.columns
    )


@transaction.atomic
def create(
    *, actor: Person, portfolio: Portfolio, draft: Draft, last_look: bool = False, side: Side | None = None
) -> Auction:
    """An auction of all that is still held of the portfolio, so also of units that an earlier one left unsold.

    A last look offers the units of an auction that sold nothing to all members, and grades nobody.
    Only a drill, which must play the same way twice, can fix the `side`.
    """
    require_officer(actor)
    case, kind = lock_open(portfolio.case), Format(draft.format)
    portfolio = Portfolio.objects.get(pk=portfolio.pk)
    if not portfolio.held:
        raise Conflict(f"The {portfolio.segment} portfolio is already sold.")
    if kind not in formats(portfolio):
        raise Refused(_why_not(portfolio, kind), field="format")
    running = portfolio.auctions.filter(state__in=UNFINISHED)
    if rival := (running.exclude(format=kind) if kind is Format.HEDGING else running).first():
        raise Conflict(f"The portfolio is already in {rival.title}. Finish or cancel that one first.")
    auction = Auction(
        case=case,
        portfolio=portfolio,
        reference=f"A-{secrets.token_hex(4).upper()}",
        segment=portfolio.segment,
        currency=portfolio.currency,
        side=((case.book.is_drill and side) or draw_side()) if kind.is_two_sided else Side.SELL,
        follows=None if kind is Format.HEDGING else holdings.last_auction(portfolio),
        is_last_look=last_look,
        key=sealing.new_key(),
    )
    _save(auction, draft)
    audit.record(auction.chain, actor, "auction.drafted", case=case.reference, segment=auction.segment, format=kind)
    _record_departure(actor, auction)
    return auction


@transaction.atomic
def edit(*, actor: Person, auction: Auction, draft: Draft) -> None:
    require_officer(actor)
    auction = lock_draft(auction)
    if draft.format != auction.format:
        raise Refused("A draft keeps its format. Cancel it, and set up another.", field="format")
    _save(auction, draft)
    audit.record(auction.chain, actor, "auction.edited")
    _record_departure(actor, auction)


def draw_side() -> Side:
    """Whether bidders are shown the unit or its inverse."""
    return secrets.choice(list(Side))


def check_timetable(times: Timetable) -> None:
    if times.expires_at <= clock.now():
        raise Refused("The expiry has already passed.", field="expires_at")
    if times.commences_at and times.expires_at <= times.commences_at:
        raise Refused("The expiry must come after the commencement.", field="expires_at")
    if times.accepts_at < times.expires_at:
        raise Refused("Acceptance cannot come before the expiry.", field="accepts_at")
    if times.settles_at < times.accepts_at:
        raise Refused("Settlement cannot come before acceptance.", field="settles_at")


def check_amounts(auction: Auction) -> None:
    for name in (*AMOUNTS, "margin_before", "margin_after"):
        amount, needed = getattr(auction, name), name in PARAMETERS[auction.kind]
        if amount is None and needed:
            raise Refused("This format needs it.", field=name)
        if amount is not None and amount < 0:
            raise Refused("This amount cannot be negative.", field=name)
        if amount is not None and not needed and name in AMOUNTS[1:]:
            raise Refused("This format does not use it.", field=name)


def check_unit(auction: Auction) -> None:
    """The portfolio may have been hedged, added to or partly sold since the draft was saved."""
    unit = auction.unit
    now = holdings.divide(auction.portfolio, auction.kind, auction.units, read_positions(unit.hedge))
    stored = (unit.trades, unit.remainder, Fraction(auction.unit_share))
    if (write_positions(now.unit), write_positions(now.remainder), now.share) != stored:
        raise Conflict("The portfolio has changed since this draft was saved. Edit the terms, and save them again.")


def sold_nothing(auction: Auction | None) -> bool:
    return auction is not None and not auction.results.latest().output["fills"]


def _save(auction: Auction, draft: Draft) -> None:
    for name in _STORED:
        setattr(auction, name, getattr(draft, name))
    check_timetable(draft)
    check_amounts(auction)
    _check_units(auction, draft)
    consultation.check(auction)
    portfolio = auction.portfolio
    division = holdings.divide(portfolio, auction.kind, draft.units, draft.hedge)
    columns = list(draft.hedge_columns if auction.is_hedging else portfolio.extra_columns)
    if unknown := [name for name in draft.shown_columns if name not in columns]:
        raise Refused(f"The portfolio has no column {unknown[0]!r}.", field="shown_columns")
    auction.unit_share, auction.trade_count = str(division.share), len(division.unit)
    auction.unit_value = auction.sign * times(portfolio.settlement_value, division.share)
    auction.save()
    auction.unit, _ = Unit.objects.update_or_create(
        auction=auction,
        defaults={
            "trades": write_positions(division.unit),
            "remainder": write_positions(division.remainder),
            "columns": columns,
            "shown_columns": columns if auction.is_hedging else list(draft.shown_columns),
            "hedge": write_positions(draft.hedge),
        },
    )
    duties.propose(auction)
    live.changed(live.STAFF)


def _record_departure(actor: Person, auction: Auction) -> None:
    if how := consultation.departure(auction):
        audit.record(auction.chain, actor, "committee.departed_from", how=how, reason=auction.departure)


def _check_units(auction: Auction, draft: Draft) -> None:
    if not 1 <= draft.units <= (1 if auction.is_single else MAX_UNITS):
        allowed = "1 unit" if auction.is_single else f"1 to {MAX_UNITS:,} units"
        raise Refused(f"This format has {allowed}.", field="units")
    if auction.is_hedging != bool(draft.hedge):
        raise Refused("A hedging auction, and no other, needs the trades of the hedge.", field="hedge")
    if auction.is_last_look:
        first = auction.follows
        if first is None or not sold_nothing(first):
            raise Conflict("A last look follows an accepted auction in which nothing was sold.")
        if (draft.format, draft.units) != (first.format, first.units):
            raise Refused(f"A last look keeps the format and the {first.units:,} units of the first.", field="units")


def _why_not(portfolio: Portfolio, kind: Format) -> str:
    group = Group.of(portfolio.segment)
    if group.kind == Group.Kind.CASH:
        return "Cash equities are not auctioned. Sell them by independent sale."
    if group.is_otc:
        return "An OTC trade is never split, so this portfolio is auctioned as a single unit."
    return f"{group.name} cannot be auctioned as {kind}. Use {' or '.join(formats(portfolio))}."
