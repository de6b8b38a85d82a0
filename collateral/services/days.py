"""The end-of-day run, and collateral as it arrives."""

from datetime import date

from django.db import transaction

from collateral import accounts
from collateral.models import Call, DayRun, Delivery, Pool
from collateral.rules import day as rules
from collateral.rules.pool import BEYOND, UNALLOCATED, Holdings, Move
from collateral.services import calls, excess, guards
from collateral.services.saving import save_all
from core import clock
from core.errors import Conflict, Refused
from core.models import House
from core.rules.money import Amount
from members.access import require_officer
from members.models import Person


def today() -> date:
    return clock.now().astimezone(House.get().zone).date()


@transaction.atomic
def run(*, actor: Person, pool: Pool, day: date, cash: int | None = None) -> DayRun:
    """A day that has been run is not run again: its run is returned. `cash` limits what is paid back."""
    require_officer(actor)
    pool = guards.lock_trading(pool)
    if done := pool.runs.filter(day=day).first():
        return done
    if day > today():
        raise Refused("That day has not begun.", field="day")
    if later := pool.runs.filter(day__gt=day).values_list("day", flat=True).first():
        raise Conflict(f"A later day, {later}, has been run.", field="day")
    if cash is not None and cash < 0:
        raise Refused("The cash cannot be negative.", field="cash")
    held, margins = accounts.holdings(pool), pool.margins()
    plan = rules.end_of_day(pool.model, held, margins)
    variation = dict(pool.clients.exclude(variation=0).values_list("key", "variation"))
    done = DayRun.objects.create(pool=pool, day=day, plan=vars(plan), variation=variation, called=plan.call, cash=cash)
    guards.log(pool, actor, "day.run", amount=plan.call, day=day.isoformat())
    # What an open call still asks for is part of today's shortfalls.
    pool.calls.filter(state=Call.State.OPEN).update(state=Call.State.REPLACED)
    if plan.call:
        calls.issue(pool, plan.called, run=done)
    else:
        held = _complete(pool, done, held, margins)
    calls.watch(pool, held, margins)
    return done


def _complete(pool: Pool, done: DayRun, held: Holdings, margins: dict[str, int]) -> Holdings:
    moves = rules.complete(rules.DayPlan(**done.plan), held, margins)
    held = accounts.post(pool, held, moves, memo=f"End of day {done.day}")
    spare = excess.available(pool, held)
    done.returned = spare if done.cash is None else min(spare, done.cash)
    done.save(update_fields=["returned"])
    guards.log(pool, None, "day.completed", amount=done.returned, day=done.day.isoformat())
    return accounts.post(pool, held, [Move(UNALLOCATED, BEYOND, done.returned)], memo=f"Excess returned for {done.day}")


@transaction.atomic
def receive(*, actor: Person, pool: Pool, amount: int, reference: str, call: Call | None = None) -> Delivery:
    """Book collateral that has arrived, towards `call` or outside any. The same again books nothing."""
    require_officer(actor)
    pool = guards.require_lsoc(guards.lock_unfrozen(pool))
    guards.require_positive(amount)
    if earlier := pool.deliveries.filter(reference=reference).first():
        if (earlier.amount, earlier.call) == (amount, call):
            return earlier
        raise Conflict("Another delivery has this reference.", field="reference")
    held, margins = accounts.holdings(pool), pool.margins()
    if call is None:
        held = accounts.post(pool, held, rules.deliver(pool.model, amount), memo=f"Delivery {reference}")
    else:
        call = pool.calls.get(pk=call.pk)
        held = _pay(pool, call, held, amount, reference)
    guards.log(pool, actor, "collateral.received", amount=amount, reference=reference, call=call and str(call.pk))
    if call and call.run and not call.due and not pool.case:
        held = _complete(pool, call.run, held, margins)
    calls.watch(pool, held, margins)
    return Delivery.objects.create(pool=pool, call=call, reference=reference, amount=amount)


def _pay(pool: Pool, call: Call, held: Holdings, amount: int, reference: str) -> Holdings:
    if call.state != Call.State.OPEN:
        raise Conflict(f"That call is {call.state}, so nothing more is paid towards it.")
    if amount > call.due:
        due = Amount(call.due, pool.currency)
        raise Refused(f"Only {due} is due. Book the rest as a delivery outside the call.", field="amount")
    moves, call.owed = rules.pay(pool.model, held, call.owed, amount)
    call.paid += amount
    call.state = Call.State.OPEN if call.due else Call.State.MET
    call.save()
    return accounts.post(pool, held, moves, memo=f"Payment {reference} towards a call")


@transaction.atomic
def revalue(*, actor: Person, pool: Pool, worth: int) -> None:
    """Record what all the pool's collateral is worth now, after haircuts."""
    require_officer(actor)
    pool = guards.require_lsoc(guards.lock_unfrozen(pool))
    if worth < 0:
        raise Refused("Collateral cannot be worth less than nothing.", field="value")
    accounts.check_size(worth, pool.currency, field="value")
    held = accounts.holdings(pool)
    accounts.post(pool, held, rules.revalue(held, worth), memo="Revaluation")
    guards.log(pool, actor, "collateral.revalued", amount=worth)


@transaction.atomic
def settle_variation(*, actor: Person, done: DayRun) -> None:
    """Variation margin is paid apart from collateral, and only after the day's call is met."""
    require_officer(actor)
    pool = guards.lock_trading(done.pool)
    latest = pool.runs.latest("day")
    if latest != done:
        raise Conflict(f"The run of {latest.day} has taken over what was still unsettled.")
    if latest.returned is None:
        raise Conflict("The day's call comes first, so that one client's gain cannot meet another's shortfall.")
    if latest.variation_settled:
        return
    clients = [client for client in pool.clients.all() if client.key in latest.variation]
    for client in clients:
        client.variation -= latest.variation[client.key]
    save_all(clients, "variation")
    pool.runs.filter(pk=latest.pk).update(variation_settled=True)
    guards.log(pool, actor, "variation.settled", amount=sum(latest.variation.values()), day=latest.day.isoformat())
