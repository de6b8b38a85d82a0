"""The geometry of the two charts: the waterfall by layer, and the members' charges by tranche."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.rules.money import Amount
from waterfall.listings.cells import Document, Links
from waterfall.rules.documents import minor
from waterfall.rules.layers import LABELS, MEMBER_LAYERS, UNCOVERED

LEFT, ROW = 250, 26
LAYERS_WIDTH, GAUGE, MEMBERS_WIDTH = 350, 60, 580
MOST_MEMBERS = 20


@dataclass(frozen=True)
class Bar:
    label: str
    source: str
    used: Amount
    x: int
    width: int
    left: Amount | None = None
    gauge: int = 0
    """How much of the layer's gauge is still full."""


@dataclass(frozen=True)
class Line:
    label: str
    y: int
    bars: list[Bar]
    total: Amount


@dataclass(frozen=True)
class Chart:
    lines: list[Line]
    legend: Sequence[tuple[str, str]] = ()
    left_out: int = 0

    @property
    def height(self) -> int:
        return (len(self.lines) + 1) * ROW


def waterfall(output: Document, *, earlier: Sequence[Sequence[str]] = ()) -> Chart:
    """Each bar starts where the one above it ended. `earlier` is what met clients' losses before the layers."""
    currency = output["currency"]
    steps: list[tuple[str, str, int, int | None]] = [(label, "client", minor(v), None) for label, v in earlier]
    loss = minor(output["loss"]) + sum(step[2] for step in steps)
    steps += [
        (each["label"], each["source"], minor(each["used"]), minor(each["left"])) for each in output["layer_detail"]
    ]
    if recovered := loss - sum(step[2] for step in steps) - minor(output["layers"][UNCOVERED]):
        steps.insert(len(earlier), ("Recovered later", "recovered", recovered, None))
    steps.append((LABELS[UNCOVERED], UNCOVERED, minor(output["layers"][UNCOVERED]), None))
    whole = Amount(loss, currency)
    lines, covered = [Line("Loss", ROW, [Bar("Loss", "loss", whole, LEFT, LAYERS_WIDTH if loss else 0)], whole)], 0
    for row, (label, source, used, left) in enumerate(steps, 2):
        x, width = _span(covered, used, loss, LAYERS_WIDTH)
        had = used + (left or 0)
        remains = Amount(left, currency) if left is not None and had else None
        bar = Bar("", source, Amount(used, currency), x, width, remains, GAUGE * (left or 0) // (had or 1))
        lines.append(Line(label, row * ROW, [bar], bar.used))
        covered += used
    return Chart(lines)


def members(output: Document, links: Links) -> Chart:
    """The largest charges, each split by tranche."""
    currency = output["currency"]
    labels = {layer.key: layer.label for layer in MEMBER_LAYERS} | {"sanction": "Penalties, fines and claims"}
    charged = [(key, each) for key, each in sorted(output["members"].items()) if minor(each["total"])]
    charged.sort(key=lambda member: -minor(member[1]["total"]))
    most = max((minor(each["total"]) for _, each in charged), default=0)
    lines = []
    for row, (key, charge) in enumerate(charged[:MOST_MEMBERS]):
        parts = {layer.key: minor(charge["layers"][layer.key]) for layer in MEMBER_LAYERS}
        parts["sanction"] = minor(charge["total"]) - sum(parts.values())
        bars, before = [], 0
        for tranche, part in parts.items():
            if part:
                bars.append(
                    Bar(labels[tranche], tranche, Amount(part, currency), *_span(before, part, most, MEMBERS_WIDTH))
                )
                before += part
        lines.append(Line(links.firms[key].name, row * ROW, bars, Amount(before, currency)))
    shown = {bar.source for line in lines for bar in line.bars}
    return Chart(lines, [each for each in labels.items() if each[0] in shown], len(charged) - len(lines))


def _span(before: int, part: int, whole: int, width: int) -> tuple[int, int]:
    """Where a bar starts, and its width. However little it stands for, it can be seen."""
    start, end = (width * value // (whole or 1) for value in (before, before + part))
    return LEFT + start, max(end - start, 2 * bool(part))
