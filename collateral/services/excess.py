"""Unallocated excess: the FCM asks for it back, or makes it buffer."""

from django.db import transaction
from django.db.models import Sum

from collateral import accounts
from collateral.models import Pool, Withdrawal
from collateral.rules import day
from collateral.rules.pool import BEYOND, FREE, UNALLOCATED, Holdings, Move
from collateral.services import calls, guards
from core import notices
from core.errors import Conflict, Refused
from core.rules.money import Amount
from members import audience
from members.access import require
from members.models import Person, Role

DECIDERS = (Role.OFFICER, Role.APPROVER)


def available(pool: Pool, held: Holdings) -> int:
    """What can leave, less what waiting requests already ask for."""
    asked_for = pool.withdrawals.filter(state=Withdrawal.State.WAITING).aggregate(all=Sum("amount"))["all"] or 0
    return max(day.withdrawable(held) - asked_for, 0)


def _require_available(pool: Pool, held: Holdings, amount: int) -> None:
    guards.require_positive(amount)
    if amount > (most := available(pool, held)):
        raise Refused(f"Only {Amount(most, pool.currency)} of unallocated excess is free to move.", field="amount")


@transaction.atomic
def move_to_buffer(*, actor: Person, pool: Pool, amount: int) -> None:
    guards.require_manager(actor, pool)
    pool = guards.lock_trading(pool)
    held = accounts.holdings(pool)
    _require_available(pool, held, amount)
    held = accounts.post(pool, held, [Move(UNALLOCATED, FREE, amount)], memo=f"Moved by {actor.username}")
    guards.log(pool, actor, "excess.moved_to_buffer", amount=amount)
    calls.watch(pool, held)


@transaction.atomic
def ask(*, actor: Person, pool: Pool, amount: int) -> Withdrawal:
    guards.require_manager(actor, pool)
    pool = guards.lock_trading(pool)
    _require_available(pool, accounts.holdings(pool), amount)
    withdrawal = Withdrawal.objects.create(pool=pool, amount=amount, by=actor)
    guards.log(pool, actor, "withdrawal.asked", amount=amount, withdrawal=str(withdrawal.pk))
    subject, body = "A withdrawal needs a decision", f"{pool.firm} asks for unallocated excess back."
    notices.send(audience.staff(*DECIDERS), book=pool.book, subject=subject, body=body, link=pool.address)
    return withdrawal


@transaction.atomic
def approve(*, actor: Person, withdrawal: Withdrawal) -> None:
    require(actor, *DECIDERS)
    pool = guards.lock_trading(withdrawal.pool)
    _end(actor, pool, withdrawal, Withdrawal.State.APPROVED, "")
    held = accounts.holdings(pool)
    if withdrawal.amount > day.withdrawable(held):
        raise Conflict(f"Only {Amount(day.withdrawable(held), pool.currency)} can now be withdrawn. Reject this one.")
    accounts.post(pool, held, [Move(UNALLOCATED, BEYOND, withdrawal.amount)], memo="Withdrawal")
    guards.tell(pool, "Your withdrawal is approved", "It is booked out of your pool.")


@transaction.atomic
def reject(*, actor: Person, withdrawal: Withdrawal, reason: str) -> None:
    require(actor, *DECIDERS)
    pool = guards.lock_pool(withdrawal.pool)
    if not reason.strip():
        raise Refused("Say why: the member will read it.", field="reason")
    _end(actor, pool, withdrawal, Withdrawal.State.REJECTED, reason)
    guards.tell(pool, "Your withdrawal is rejected", "Sign in to see why.")


@transaction.atomic
def cancel(*, actor: Person, withdrawal: Withdrawal) -> None:
    guards.require_manager(actor, withdrawal.pool)
    _end(actor, guards.lock_pool(withdrawal.pool), withdrawal, Withdrawal.State.CANCELLED, "")


def _end(actor: Person, pool: Pool, withdrawal: Withdrawal, state: str, reason: str) -> None:
    this = pool.withdrawals.filter(pk=withdrawal.pk)
    if not this.filter(state=Withdrawal.State.WAITING).update(state=state, reason=reason):
        raise Conflict(f"This withdrawal is already {this.get().state}.")
    guards.log(
        pool, actor, f"withdrawal.{state}", amount=withdrawal.amount, withdrawal=str(withdrawal.pk), reason=reason
    )
