"""How well each client's margin is covered, in figures and as a picture."""

from dataclasses import dataclass
from fractions import Fraction

from collateral.models import Client, Pool
from collateral.rules.pool import Holdings
from core.listing import Badge
from core.rules.money import Amount
from core.rules.split import split

DRAWN = 20
MARGIN_WIDTH, WIDEST = 360, 520


@dataclass(frozen=True, slots=True)
class Cover:
    client: Client
    value: int
    assumed: int
    buffer: int
    """Its part of the encumbered buffer."""

    @property
    def own(self) -> int:
        return self.value + self.assumed

    @property
    def short(self) -> int:
        return max(self.client.margin - self.own - self.buffer, 0)

    @property
    def badge(self) -> Badge:
        if self.short:
            return Badge("Short", "bad")
        return Badge("On the buffer", "warn") if self.buffer else Badge("Covered", "good")


def covers(pool: Pool, held: Holdings) -> list[Cover]:
    """The least covered first. A client that has left has no margin here."""
    clients = list(pool.clients.filter(state=Client.State.ACTIVE).select_related("backup").order_by("key"))
    short = held.shortfalls({client.key: client.margin for client in clients})
    buffer = split(min(held.encumbered, sum(short.values())), short)
    found = [Cover(each, held.value(each.key), held.assumed(each.key), buffer.get(each.key, 0)) for each in clients]
    return sorted(found, key=lambda cover: cover.own * 10**6 // cover.client.margin if cover.client.margin else 10**30)


@dataclass(frozen=True)
class Bar:
    name: str
    pieces: list[tuple[str, int, int]]
    """The class, left edge and width of each."""
    verdict: str


def chart(found: list[Cover], currency: str) -> dict[str, object]:
    """Each bar is drawn against its own client's margin, so that small and large clients read alike."""
    bars = [_bar(cover, currency) for cover in found[:DRAWN]]
    return {"bars": bars, "width": WIDEST, "margin_at": MARGIN_WIDTH, "of": len(found)}


def _bar(cover: Cover, currency: str) -> Bar:
    margin = cover.client.margin
    pieces, total, edge = [], 0, 0
    for kind in ("value", "assumed", "buffer", "short"):
        total += getattr(cover, kind)
        end = min(round(Fraction(total * MARGIN_WIDTH, margin)), WIDEST) if margin else WIDEST * bool(total)
        if end > edge:
            pieces.append((kind, edge, end - edge))
        edge = end
    if cover.short:
        verdict = f"{Amount(cover.short, currency)} short"
    elif cover.buffer:
        verdict = f"{Amount(cover.buffer, currency)} from the buffer"
    else:
        verdict = f"{Amount(cover.own - margin, currency)} over" if cover.own > margin else "Covered exactly"
    return Bar(cover.client.name, pieces, verdict)
