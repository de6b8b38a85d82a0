"""Hedges that were traded bilaterally or on an exchange, and what they come to."""

from decimal import Decimal
from fractions import Fraction

from django.db import transaction

from auctions.rules.units import Position
from cases.models import LossLine, Portfolio
from cases.services import losses
from core import audit, live
from core.errors import Conflict, Refused
from core.rules.money import Amount, plain
from members.access import require_officer
from members.models import Person
from sales import holdings
from sales.models import Hedge, HedgeResult
from sales.services import passing

SIDES = ("Buy", "Sell", "Pay", "Receive")


@transaction.atomic
def record(
    *,
    actor: Person,
    portfolio: Portfolio,
    reference: str,
    counterparty: str,
    product: str,
    side: str,
    quantity: Decimal,
    paid: int,
    margin_before: int,
    margin_after: int,
    joins: bool,
) -> Hedge:
    """`paid` enters the loss. A hedge that `joins` the portfolio is held at that cost, and sold with it."""
    require_officer(actor)
    case = losses.lock_open(portfolio.case)
    if side not in SIDES:
        raise Refused(f"Choose one of {', '.join(SIDES)}.", field="side")
    if quantity <= 0:
        raise Refused("A quantity is above zero. The side gives the direction.", field="quantity")
    if min(margin_before, margin_after) < 0:
        raise Refused("A margin cannot be negative.", field="margin_before" if margin_before < 0 else "margin_after")
    if Hedge.objects.filter(portfolio__case=case, reference__iexact=reference).exists():
        raise Conflict(f"The hedge {reference} is already recorded.", field="reference")
    if joins and holdings.free(portfolio).trades.filter(reference__iexact=reference).exists():
        raise Conflict(f"The portfolio already has a trade {reference}.", field="reference")
    terms = {"reference": reference, "product": product, "side": side, "quantity": f"{quantity:f}"}
    hedge = Hedge.objects.create(
        portfolio=portfolio,
        counterparty=counterparty,
        paid=paid,
        margin_before=margin_before,
        margin_after=margin_after,
        joins=joins,
        **terms,
    )
    margins = [plain(margin, portfolio.currency) for margin in (margin_before, margin_after)]
    audit.record(case.chain, actor, "hedge.recorded", counterparty=counterparty, margins=margins, **terms)
    if paid:
        _enter(actor, hedge, f"Hedge {reference} with {counterparty}", paid)
    if joins:
        portfolio = Portfolio.objects.get(pk=portfolio.pk)
        rest = passing.Rest(holdings.value(portfolio) + paid, margin_after)
        trade = Position(reference, product, side, Fraction(quantity), portfolio.currency)
        passing.take_on(actor=actor, portfolio=portfolio, trades=[trade], rest=rest, how=f"hedge {reference}")
    live.changed(live.STAFF)
    return hedge


@transaction.atomic
def add_result(*, actor: Person, hedge: Hedge, description: str, loss: int) -> HedgeResult:
    require_officer(actor)
    losses.lock_open(hedge.portfolio.case)
    if not loss:
        raise Refused("Give an amount other than zero.", field="loss")
    _enter(actor, hedge, f"Hedge {hedge.reference}: {description}", loss)
    return HedgeResult.objects.create(hedge=hedge, description=description, loss=loss)


def _enter(actor: Person, hedge: Hedge, description: str, loss: int) -> None:
    passing.record(
        actor, hedge.portfolio, LossLine.Kind.HEDGE, description, Amount(loss, hedge.portfolio.currency), hedge.address
    )
