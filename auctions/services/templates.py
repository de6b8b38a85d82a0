"""The terms that a new auction starts from: its group's template, the committee's advice, and earlier auctions."""

from dataclasses import replace
from datetime import datetime, timedelta
from fractions import Fraction

from django.db import transaction

from auctions import holdings
from auctions.models import DECIDED, Auction, Template
from auctions.rules.auction import Format
from auctions.services.drafting import AMOUNTS, Draft
from cases.models import Portfolio
from core import audit, clock
from core.business_days import add_business_days, is_business_day
from core.errors import Conflict
from core.models import House
from core.rules.money import times
from dmc.advice import Recommendation
from members.access import require_officer
from members.models import Group, Person

MINUTE = timedelta(minutes=1)
LONGEST_SETTLEMENT = 30
DRILL_MINUTES = 10


def template(group: Group, kind: Format) -> Template:
    """The one that staff saved, or else the product's own."""
    if saved := Template.objects.filter(group=group, format=kind).first():
        return saved
    hedging = kind is Format.HEDGING
    return Template(
        units=1 if kind is Format.SINGLE_UNIT else 10 if hedging else 20,
        window_minutes=45 if hedging else 120,
        acceptance_minutes=15 if hedging else 30,
        settlement_days=1,
    )


@transaction.atomic
def save(*, actor: Person, auction: Auction) -> None:
    """Make this auction's units, timetable and further terms the start of its group's next ones."""
    require_officer(actor)
    if auction.case.book.is_drill:
        raise Conflict("A drill changes nothing real, so its auctions cannot become a template.")
    group, zone = Group.of(auction.segment), House.get().zone
    expiry, settlement = (each.astimezone(zone).date() for each in (auction.expires_at, auction.settles_at))
    days = range(1, min((settlement - expiry).days, LONGEST_SETTLEMENT) + 1)
    values = {
        "units": auction.units,
        "window_minutes": max((auction.expires_at - (auction.commences_at or auction.created_at)) // MINUTE, 15),
        "acceptance_minutes": (auction.accepts_at - auction.expires_at) // MINUTE,
        "settlement_days": sum(is_business_day(expiry + timedelta(days=day)) for day in days),
        "notes": auction.notes,
    }
    Template.objects.update_or_create(group=group, format=auction.format, defaults=values)
    audit.record(audit.HOUSE, actor, "template.saved", group=group.code, format=auction.format, **values)


def starting_point(portfolio: Portfolio, kind: Format, advice: Recommendation | None = None) -> Draft:
    usual, hedging = template(Group.of(portfolio.segment), kind), kind is Format.HEDGING
    minutes = min(usual.window_minutes, DRILL_MINUTES) if portfolio.case.book.is_drill else usual.window_minutes
    window = advice.window if advice and advice.window else minutes * MINUTE
    expiry = clock.now().replace(second=0, microsecond=0) + window
    if not (advice and advice.window) and window >= 30 * MINUTE:
        expiry -= expiry.minute % 15 * MINUTE
    acceptance = expiry + usual.acceptance_minutes * MINUTE
    units = advice.units if advice and advice.units and kind is not Format.SINGLE_UNIT else usual.units
    margin = times(_margin(portfolio), portfolio.held)
    draft = Draft(
        format=kind,
        units=units,
        unit_margin=times(margin, Fraction(1, units)) if kind in (Format.SINGLE_UNIT, Format.BONDS) else 0,
        max_spread=advice.max_spread if advice and kind is Format.TWO_WAY else None,
        distance=advice.distance if advice and hedging else None,
        margin_before=margin if hedging else None,
        expires_at=expiry,
        accepts_at=acceptance,
        settles_at=max(_business_days_later(expiry, usual.settlement_days), acceptance),
        notes=usual.notes,
        recommendation=str(advice.id) if advice else "",
    )
    earlier = None if hedging else holdings.last_auction(portfolio)
    if earlier and earlier.format == kind and (left := portfolio.held / Fraction(earlier.unit_share)).denominator == 1:
        same = {name: getattr(earlier, name) for name in AMOUNTS}
        return replace(draft, units=int(left), shown_columns=earlier.unit.shown_columns, **same)
    return draft


def _margin(portfolio: Portfolio) -> int:
    hedged = portfolio.auctions.filter(state__in=DECIDED).values_list("margin_after", flat=True)
    return next((margin for margin in hedged if margin is not None), portfolio.margin)


def _business_days_later(instant: datetime, days: int) -> datetime:
    local = instant.astimezone(House.get().zone)
    return datetime.combine(add_business_days(local.date(), days), local.timetz()) if days else local
