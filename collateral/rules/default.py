"""An FCM's default: what covers each client's loss, in the LSOC order, and what is left for the waterfall."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from collateral.rules.pool import DEFICIT, ENCUMBERED, FREE, Holdings, Move, release
from core.rules.split import split

HOUSE = ""


@dataclass(frozen=True, slots=True)
class Account:
    """A gain is a negative loss. `ported` is the collateral that moved with the client, if it moved."""

    value: int
    assumed: int = 0
    loss: int = 0
    ported: int | None = None


@dataclass(frozen=True, kw_only=True)
class Default:
    currency: str
    buffer: int
    unallocated: int
    contribution: int
    house_collateral: int
    house_loss: int
    clients: Mapping[str, Account]


@dataclass(frozen=True, slots=True)
class Cover:
    """What met one account's loss, in the order of use; then what went back for it, or with it."""

    own_collateral: int
    buffer: int
    house_collateral: int
    contribution: int
    uncovered: int
    returned: int = 0
    ported: int = 0


@dataclass(frozen=True)
class Outcome:
    default: Default
    clients: Mapping[str, Cover]
    house: Cover
    house_surplus: int
    """The house collateral after the house's own loss or gain."""

    def of_clients(self, part: str) -> int:
        return sum(getattr(cover, part) for cover in self.clients.values())

    @property
    def buffer_left(self) -> int:
        return self.default.buffer - self.of_clients("buffer")

    @property
    def house_left(self) -> int:
        return self.house_surplus - self.of_clients("house_collateral")

    @property
    def contribution_used(self) -> int:
        return self.house.contribution + self.of_clients("contribution")

    @property
    def to_waterfall(self) -> int:
        return self.house.uncovered + self.of_clients("uncovered")

    @property
    def returned_to_estate(self) -> int:
        return self.buffer_left + self.house_left + self.default.contribution - self.contribution_used


def settle(default: Default) -> Outcome:
    clients = default.clients
    own = {key: min(max(each.loss, 0), each.value + each.assumed) for key, each in clients.items()}
    short = {key: max(each.loss, 0) - own[key] for key, each in clients.items()}

    def draw(resource: int) -> dict[str, int]:
        parts = split(min(resource, sum(short.values())), short, last=[HOUSE])
        for key, part in parts.items():
            short[key] -= part
        return parts

    house_own = min(max(default.house_loss, 0), default.house_collateral)
    house_surplus = max(default.house_collateral - default.house_loss, 0)
    buffer, house = draw(default.buffer), draw(house_surplus)
    short[HOUSE] = max(default.house_loss, 0) - house_own  # the house shares only in the contribution
    contribution = draw(default.contribution)
    covers = {
        key: Cover(
            own[key],
            buffer[key],
            house[key],
            contribution[key],
            short[key],
            returned=each.value + each.assumed - own[key] - (each.ported or 0) + max(-each.loss, 0),
            ported=each.ported or 0,
        )
        for key, each in sorted(clients.items())
    }
    return Outcome(default, covers, Cover(house_own, 0, 0, contribution[HOUSE], short[HOUSE]), house_surplus)


def remaining_by_segment(outcome: Outcome, losses: Mapping[str, Mapping[str, int]]) -> dict[str, int]:
    """Each account's uncovered loss, in the segments where it lost, pro rata. `losses` is by account and segment."""
    remaining = Counter({segment: 0 for by_segment in losses.values() for segment in by_segment})
    for account, cover in (*outcome.clients.items(), (HOUSE, outcome.house)):
        if cover.uncovered:
            remaining.update(split(cover.uncovered, {name: max(loss, 0) for name, loss in losses[account].items()}))
    return dict(sorted(remaining.items()))


def write_down(holdings: Holdings) -> list[Move]:
    """A fall in value that the FCM never made good: its own buffer bears it, then every holding by the same share."""
    from_buffer = min(holdings.deficit, holdings.buffer)
    others = {slot: amount for slot, amount in holdings.balances.items() if slot not in (FREE, ENCUMBERED, DEFICIT)}
    return [
        release(holdings),
        Move(FREE, DEFICIT, from_buffer),
        *(Move(slot, DEFICIT, part) for slot, part in split(holdings.deficit - from_buffer, others).items()),
    ]
