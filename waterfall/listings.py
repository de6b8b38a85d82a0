"""An allocation as tables. They read its stored output and compute nothing but totals."""

from collections.abc import Sequence
from typing import Any

from core.listing import Cell, Table
from core.rules.money import Amount, parse
from members.models import Firm
from waterfall.rules.layers import LABELS, LAYERS, UNCOVERED
from waterfall.selectors import OwnCharge

CHARGE_COLUMNS = {
    "contribution": "Contribution held",
    "contribution_used": "Contribution used",
    "assessment": "Assessment",
    "penalty_due": "Penalty due",
    "total": "Total charge",
}


def amount(text: str, currency: str) -> Amount:
    return Amount(parse(text, currency), currency)


def _totalled(name: str, header: list[str], rows: Sequence[Sequence[Any]], currency: str, *, labels: int = 1) -> Table:
    """A table whose first columns are labels, and the rest amounts to add up."""
    sums = [
        Amount(sum(row[index].minor for row in rows if row[index]), currency) for index in range(labels, len(header))
    ]
    return Table(name, header, rows, total=["Total", *[""] * (labels - 1), *sums])


def by_layer(output: dict[str, Any]) -> Table:
    currency = output["currency"]
    rows: list[list[Cell]] = [
        [f"{each['rank']}. {each['label']}", *(amount(each[name], currency) for name in ("available", "used", "left"))]
        for each in output["layer_detail"]
    ]
    rows.append([LABELS[UNCOVERED], None, amount(output["layers"][UNCOVERED], currency), None])
    return _totalled("layers", ["Layer", "Available", "Used", "Left"], rows, currency)


def by_segment(output: dict[str, Any]) -> Table:
    """The layers that were used, for the segments that lost."""
    currency = output["currency"]
    segments = sorted(name for name, loss in output["losses"].items() if parse(loss, currency) > 0)
    rows = [
        [label, *(amount(output["segments"][segment][layer], currency) for segment in segments)]
        for layer, label in LABELS.items()
        if parse(output["layers"][layer], currency)
    ]
    return _totalled("segments", ["Layer", *segments], rows, currency)


def by_member(output: dict[str, Any]) -> Table:
    currency, names = output["currency"], dict(Firm.objects.values_list("key", "name"))
    rows = [
        [names[key], *(amount(charge[column], currency) for column in CHARGE_COLUMNS)]
        for key, charge in sorted(output["members"].items())
    ]
    return _totalled("members", ["Member", *CHARGE_COLUMNS.values()], rows, currency)


def member_tranches(output: dict[str, Any]) -> Table:
    """What each member bears in each layer that was used."""
    currency, names = output["currency"], dict(Firm.objects.values_list("key", "name"))
    used = [layer for layer in LAYERS if layer.of_members and parse(output["layers"][layer.key], currency)]
    rows = [
        [names[key], *(amount(charge["layers"][layer.key], currency) for layer in used)]
        for key, charge in sorted(output["members"].items())
    ]
    return _totalled("tranches", ["Member", *(layer.label for layer in used)], rows if used else [], currency)


def own_layers(own: OwnCharge) -> Table:
    currency = own.book.currency
    rows = [
        [layer.label, *(amount(own.charge[name][layer.key], currency) for name in ("available", "layers"))]
        for layer in LAYERS
        if layer.of_members and parse(own.charge["available"][layer.key], currency)
    ]
    return _totalled("layers", ["Layer", "Your firm had in it", "Used"], rows, currency)
