"""What an auction's page shows staff, in each state."""

from collections.abc import Sequence
from typing import Any

from auctions import cautions, consultation, effect, roster
from auctions.curve import curve
from auctions.listings import overview, results, units
from auctions.models import DECIDED, SEALED, UNFINISHED, Auction, Result, State
from auctions.rules.units import inverse, read_positions
from auctions.services import aftermath, disclosure
from cases.services import looking
from core import approvals
from core.rules.money import parse
from dmc import advice
from members.models import Person


def tally(standings: Sequence[roster.Standing]) -> dict[str, int]:
    return {
        "invited": len(standings),
        "have_bid": sum(bool(each.covered) for each in standings),
        "units_bid": sum(each.covered for each in standings if not each.participant.is_client),
        "still_short": sum(bool(each.short) for each in standings),
    }


def context(actor: Person, auction: Auction) -> dict[str, Any]:
    found = {
        "case": auction.case,
        "waiting": list(approvals.pending().filter(subject=str(auction.pk))),
        "participants": overview.proposed(actor, auction),
        "refused": auction.refused_bids.select_related("firm"),
        "interventions": cautions.interventions(auction),
        "committee": advice.committee_for(auction.segment),
        "advice": consultation.recommended(auction),
        "quality": auction.is_hedging and overview.quality(auction),
        "may_download": True,
    }
    if auction.state == State.DRAFT:
        return found | _draft(actor, auction)
    found["bids"] = results.received(actor, auction)
    if auction.state in SEALED:
        standings = roster.standings(auction)
        return found | tally(standings) | {"progress": overview.progress(auction, standings)}
    if result := disclosure.result(actor=actor, auction=auction):
        return found | _result(actor, auction, result)
    return found | {"certificates": auction.announced_at and overview.certificates(auction, set())}


def _draft(actor: Person, auction: Auction) -> dict[str, Any]:
    if auction.is_single:
        return {}
    unit = auction.unit
    if not auction.is_hedging:
        looking.record(actor=actor, portfolio=auction.portfolio)
    whole, remainder = read_positions(unit.trades), read_positions(unit.remainder)
    if auction.is_hedging:  # its units are kept as the winners will hold them
        whole, remainder = read_positions(unit.hedge), inverse(remainder)
    return {
        "unit": units.of("unit", auction, whole, unit.columns),
        "remainder": units.of("remainder", auction, remainder, unit.columns),
        "shown_columns": unit.shown_columns,
        "minimums": sum(each.minimum for each in roster.invitees(auction)),
    }


def _result(actor: Person, auction: Auction, result: Result) -> dict[str, Any]:
    output, tables = result.output, results.Tables(actor, auction, result)
    limits = {name: output.get(name) for name in ("max_spread", "reference_price")}
    found = {
        "result": result,
        "tables": tables,
        "effect": effect.of(auction, output),
        "curve": curve(auction, result.input, output),
        "limits": {name: parse(text, auction.currency) for name, text in limits.items() if text},
    }
    if auction.state not in DECIDED:
        return found | {"grounds": cautions.grounds_to_reopen(auction)}
    portfolio, is_open = auction.portfolio, actor.is_officer and not auction.case.closed_at
    followed = auction.followers.exclude(state=State.CANCELLED).first()
    idle = portfolio.held and not followed and not portfolio.auctions.filter(state__in=UNFINISHED).exists()
    return found | {
        "certificates": overview.certificates(auction, tables.winners),
        "take_ups": auction.take_ups.select_related("firm"),
        "offers": is_open and auction.participants.filter(offered_units__gt=0).select_related("firm"),
        "left_unsold": is_open and aftermath.left_unsold(auction),
        "followed": followed,
        "may_follow": is_open and idle and not auction.is_hedging,
    }
