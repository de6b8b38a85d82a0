"""Whether a portfolio may be sold without an auction, and whether the price may be accepted."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Ground:
    name: str
    holds: bool
    why: str


def small(margins: Mapping[str, int], defaulter: str) -> Ground:
    """Outside the top half: at least half of all members have more margin. A tie counts as inside."""
    larger = sum(margin > margins[defaulter] for margin in margins.values())
    holds = 2 * larger >= len(margins)
    rank = f"By margin the defaulter ranks {larger + 1} of {len(margins)} members"
    return Ground("Small", holds, f"{rank}, which is {'outside' if holds else 'in'} the top half.")


def special(*, clearers: int, most: int, group: str) -> Ground:
    why = f"Members that clear {group}, with the defaulter: {clearers}. It is special with {most} or fewer."
    return Ground("Special", clearers <= most, why)


@dataclass(frozen=True)
class Limit:
    """All in the clearing currency."""

    loss_so_far: int
    sale_loss: int
    collateral: int
    contribution: int | None
    """None for bonds, where it does not count."""

    @property
    def resources(self) -> int:
        return self.collateral + (self.contribution or 0)

    @property
    def loss(self) -> int:
        return self.loss_so_far + self.sale_loss

    @property
    def excess(self) -> int:
        """Above zero if the sale may not go ahead. One that loses nothing costs the survivors nothing."""
        return max(self.loss - self.resources, 0) if self.sale_loss > 0 else 0
