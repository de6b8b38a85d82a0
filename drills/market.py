"""A scenario's market: what a unit is worth now, and how much simulated bidders want."""

from fractions import Fraction

from auctions.models import Auction, State
from auctions.rules.auction import Format
from cases.models import Case, Portfolio
from core.rules.money import Amount, times
from drills import simulated
from drills.models import Drill
from drills.rules.scenario import Default


def fall(drill: Drill, portfolio: Portfolio) -> Fraction:
    """How far the market has moved against a portfolio, in margins."""
    default = default_of(drill, portfolio.case)
    return next((held.fall for held in default.portfolios if held.segment == portfolio.segment), Fraction(1))


def fair_value(drill: Drill, portfolio: Portfolio, *, kind: Format, share: Fraction, sign: int) -> int:
    """Of a unit as bidders are shown it. A hedge is entered into at the market, so it is worth nothing."""
    if kind is Format.HEDGING:
        return 0
    moved = times(times(portfolio.margin, share), fall(drill, portfolio))
    return sign * (times(portfolio.settlement_value, share) - moved)


def fair_value_of(drill: Drill, auction: Auction) -> int:
    return fair_value(
        drill, auction.portfolio, kind=auction.kind, share=Fraction(auction.unit_share), sign=auction.sign
    )


def guide(value: Amount, kind: Format) -> str:
    """Invented trades cannot be priced, so people are told what simulated bidders know."""
    advice = " Bid below that, and ask above it." if kind.is_two_sided else ""
    return f"For this drill, take it that your desk values a unit today at {value}.{advice}"


def appetite(drill: Drill, auction: Auction) -> Fraction:
    """That of the scenario's step which this auction answers to, whoever set it up."""
    do = "hedge" if auction.is_hedging else "auction"
    steps = [step for step in default_of(drill, auction.case).steps if (step.do, step.segment) == (do, auction.segment)]
    earlier = auction.case.auctions.filter(segment=auction.segment, announced_at__lt=auction.announced_at)
    formats = earlier.exclude(state=State.CANCELLED).values_list("format", flat=True)
    place = sum((each == Format.HEDGING) == auction.is_hedging for each in formats)
    return steps[place].appetite if place < len(steps) else Fraction(1)


def default_of(drill: Drill, case: Case) -> Default:
    """Staff may declare a default that the scenario does not have."""
    known = (each for each in drill.scenario.defaults if simulated.key(each.name).lower() == case.defaulter.key.lower())
    return next(known, Default(case.defaulter.name, "", 0, {}, (), (), ()))
