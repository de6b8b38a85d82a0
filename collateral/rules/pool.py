"""What a pool holds, and the moves that change it. All amounts are after haircuts, in the clearing currency."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

WITHOUT_EXCESS, WITH_EXCESS, OUTSIDE_LSOC = "without_excess", "with_excess", "outside_lsoc"
VALUE, ASSUMED = "value", "assumed"


class Slot(NamedTuple):
    kind: str
    client: str = ""


FREE, ENCUMBERED, UNALLOCATED = Slot("buffer"), Slot("encumbered"), Slot("unallocated")
DEFICIT = Slot("deficit")
"""A fall in the collateral's value that the FCM has yet to make good. Its balance is never above zero."""
BEYOND = Slot("beyond")
"""Anywhere outside the pool."""
KINDS = (VALUE, ASSUMED, FREE.kind, ENCUMBERED.kind, UNALLOCATED.kind, DEFICIT.kind)


class Move(NamedTuple):
    source: Slot
    target: Slot
    amount: int


@dataclass(frozen=True)
class Holdings:
    balances: Mapping[Slot, int] = field(default_factory=dict)

    def balance(self, slot: Slot) -> int:
        return self.balances.get(slot, 0)

    @property
    def held(self) -> int:
        return sum(self.balances.values())

    @property
    def buffer(self) -> int:
        return self.balance(FREE) + self.balance(ENCUMBERED)

    @property
    def encumbered(self) -> int:
        return self.balance(ENCUMBERED)

    @property
    def unallocated(self) -> int:
        return self.balance(UNALLOCATED)

    @property
    def deficit(self) -> int:
        return -self.balance(DEFICIT)

    def total(self, kind: str) -> int:
        return sum(amount for slot, amount in self.balances.items() if slot.kind == kind)

    def value(self, client: str) -> int:
        return self.balance(Slot(VALUE, client))

    def assumed(self, client: str) -> int:
        return self.balance(Slot(ASSUMED, client))

    def cover(self, client: str) -> int:
        """All that is this client's own."""
        return self.value(client) + self.assumed(client)

    def shortfalls(self, margins: Mapping[str, int]) -> dict[str, int]:
        """Gross: one client's surplus lowers no other's shortfall."""
        return {client: short for client, margin in margins.items() if (short := margin - self.cover(client)) > 0}

    def beyond_buffer(self, margins: Mapping[str, int]) -> int:
        return max(sum(self.shortfalls(margins).values()) - self.buffer, 0)

    def after(self, moves: Iterable[Move]) -> "Holdings":
        balances = Counter(self.balances)
        for source, target, amount in moves:
            balances[source] -= amount
            balances[target] += amount
        balances.pop(BEYOND, None)
        for slot, amount in balances.items():
            if (amount > 0) if slot == DEFICIT else (amount < 0):
                raise ValueError(f"{slot} would be overdrawn.")
        return Holdings(dict(balances))


def release(holdings: Holdings) -> Move:
    """Comes before any use of the buffer."""
    return Move(ENCUMBERED, FREE, holdings.encumbered)
