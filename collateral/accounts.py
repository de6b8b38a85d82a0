"""A pool's accounts in the ledger. Whoever posts holds the book's lock."""

from collections.abc import Iterable

from collateral.models import Pool
from collateral.rules.pool import BEYOND, KINDS, Holdings, Move, Slot
from core import ledger
from core.errors import Refused
from core.ledger import OUTSIDE, Place
from core.rules import money

PREFIX = "pool_"
LEDGER_KINDS = [PREFIX + kind for kind in KINDS]


def place(pool: Pool, slot: Slot) -> Place:
    return Place(PREFIX + slot.kind, pool.firm.key, slot.client)


def holdings(pool: Pool) -> Holdings:
    found = ledger.balances(pool.book, *LEDGER_KINDS, holder=pool.firm.key)
    return Holdings({Slot(at.kind.removeprefix(PREFIX), at.part): amount for at, amount in found.items()})


def limit(currency: str) -> int:
    """Each amount has this limit; so must their sum, to fit its column."""
    return 10 ** (money.MAX_DIGITS + money.decimals(currency))


def check_size(total: int, currency: str, *, field: str | None = None) -> None:
    if total >= limit(currency):
        raise Refused(f"The total is too large: at most {money.MAX_DIGITS} digits before the point.", field=field)


def post(pool: Pool, before: Holdings, moves: Iterable[Move], *, memo: str, beyond: Place = OUTSIDE) -> Holdings:
    """Book the moves, and return what the pool then holds."""
    moves = [move for move in moves if move.amount]
    if not moves:
        return before
    if before.held != pool.held:
        raise ValueError(f"The accounts of pool {pool.pk} do not add up to the collateral held.")
    after = before.after(moves)
    check_size(after.held, pool.currency, field="amount")

    def at(slot: Slot) -> Place:
        return beyond if slot == BEYOND else place(pool, slot)

    ledger.post(pool.book, [(at(source), at(target), amount) for source, target, amount in moves], memo=memo)
    pool.held = after.held
    pool.save(update_fields=["held"])
    return after
