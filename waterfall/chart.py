"""The geometry of the waterfall chart: each layer's bar starts where the one above it ended."""

from dataclasses import dataclass
from typing import Any

from core.rules.money import Amount, parse
from waterfall.rules.layers import LABELS, UNCOVERED

LEFT, WIDTH, ROW = 270, 520, 26


@dataclass(frozen=True)
class Bar:
    label: str
    source: str
    used: Amount
    x: int
    y: int
    width: int


@dataclass(frozen=True)
class Chart:
    bars: list[Bar]
    height: int


def waterfall(output: dict[str, Any]) -> Chart:
    currency = output["currency"]
    loss = parse(output["loss"], currency)
    steps = [(each["label"], each["source"], parse(each["used"], currency)) for each in output["layer_detail"]]
    steps.append((LABELS[UNCOVERED], UNCOVERED, parse(output["layers"][UNCOVERED], currency)))
    bars, covered = [Bar("Loss", "loss", Amount(loss, currency), LEFT, 0, WIDTH if loss else 0)], 0
    for row, (label, source, used) in enumerate(steps, 1):
        start, end = (WIDTH * part // (loss or 1) for part in (covered, covered + used))
        # However little a layer gave, its bar can be seen.
        bars.append(
            Bar(label, source, Amount(used, currency), LEFT + start, row * ROW, max(end - start, 2 * bool(used)))
        )
        covered += used
    return Chart(bars, len(bars) * ROW)
