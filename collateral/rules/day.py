"""A pool's ordinary day: deliveries, calls, payments and the end-of-day run."""

from collections.abc import Mapping
from dataclasses import dataclass

from collateral.rules.pool import (
    ASSUMED,
    BEYOND,
    DEFICIT,
    ENCUMBERED,
    FREE,
    UNALLOCATED,
    VALUE,
    WITH_EXCESS,
    Holdings,
    Move,
    Slot,
    release,
)
from core.rules.split import split

FALL = ""
"""In a call, stands where a client would for the part that makes good a fall in the collateral's value."""


@dataclass(frozen=True)
class DayPlan:
    """By client. Nothing of it is booked until the call is met."""

    called: Mapping[str, int]
    from_buffer: Mapping[str, int]
    surplus: Mapping[str, int]

    @property
    def call(self) -> int:
        return sum(self.called.values())


def deliver(model: str, amount: int) -> list[Move]:
    """Collateral that arrives outside a call."""
    return [Move(BEYOND, UNALLOCATED if model == WITH_EXCESS else FREE, amount)]


def revalue(holdings: Holdings, worth: int) -> list[Move]:
    """A fall lowers nobody's value: the FCM owes it. A rise first undoes an earlier fall, then is unallocated."""
    change = worth - holdings.held
    return [Move(DEFICIT, BEYOND, -change)] if change < 0 else _make_good(holdings, change)


def _make_good(holdings: Holdings, amount: int) -> list[Move]:
    owed = min(amount, holdings.deficit)
    return [Move(BEYOND, DEFICIT, owed), Move(BEYOND, UNALLOCATED, amount - owed)]


def encumber(holdings: Holdings, margins: Mapping[str, int]) -> list[Move]:
    """Set aside as much of the buffer as the shortfalls need, and free the rest."""
    more = min(sum(holdings.shortfalls(margins).values()), holdings.buffer) - holdings.encumbered
    return [Move(FREE, ENCUMBERED, more) if more > 0 else Move(ENCUMBERED, FREE, -more)]


def end_of_day(model: str, holdings: Holdings, margins: Mapping[str, int]) -> DayPlan:
    short = holdings.shortfalls(margins)
    from_buffer: dict[str, int] = {}
    surplus: dict[str, int] = {}
    if model != WITH_EXCESS:
        from_buffer = split(min(holdings.buffer, sum(short.values())), short)
        surplus = {client: holdings.value(client) - margin for client, margin in margins.items()}
    called = {client: amount - from_buffer.get(client, 0) for client, amount in short.items()}
    return DayPlan(_above_zero(called | {FALL: holdings.deficit}), _above_zero(from_buffer), _above_zero(surplus))


def pay(model: str, holdings: Holdings, owed: Mapping[str, int], amount: int) -> tuple[list[Move], dict[str, int]]:
    """The moves for a payment towards a call, split by what each is still owed; and what is owed afterwards."""
    parts, kind = split(amount, owed, last=[FALL]), ASSUMED if model == WITH_EXCESS else VALUE
    moves = [Move(BEYOND, Slot(kind, client), part) for client, part in parts.items() if client != FALL]
    left = _above_zero({client: owed[client] - part for client, part in parts.items()})
    return moves + _make_good(holdings, parts.get(FALL, 0)), left


def complete(plan: DayPlan, holdings: Holdings, margins: Mapping[str, int]) -> list[Move]:
    """Once the call is met. A surplus that a margin has since grown into stays with its client."""
    moves = [release(holdings)] if plan.from_buffer else []
    moves += [Move(FREE, Slot(VALUE, client), amount) for client, amount in plan.from_buffer.items()]
    for client, amount in plan.surplus.items():
        spare = max(holdings.value(client) - margins[client], 0)
        moves.append(Move(Slot(VALUE, client), UNALLOCATED, min(amount, spare)))
    return moves


def withdrawable(holdings: Holdings) -> int:
    """Only unallocated excess can leave, and not while it stands against a fall in value."""
    return max(holdings.unallocated - holdings.deficit, 0)


def confirm_assumed(holdings: Holdings) -> list[Move]:
    """Without excess there are no assumed allocations, so on a change to it each becomes the client's value."""
    return [
        Move(slot, Slot(VALUE, slot.client), amount)
        for slot, amount in holdings.balances.items()
        if slot.kind == ASSUMED
    ]


def _above_zero(amounts: Mapping[str, int]) -> dict[str, int]:
    return {key: amount for key, amount in amounts.items() if amount > 0}
