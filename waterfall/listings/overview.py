"""A whole allocation as tables: by layer, segment and member, and against another allocation."""

from collections.abc import Iterable

from core.listing import Badge, Cell, Link, Table
from core.rules.money import Amount
from waterfall.listings.cells import Document, Links, amount, totalled
from waterfall.models import Allocation
from waterfall.rules.documents import minor
from waterfall.rules.layers import LABELS, MEMBER_LAYERS, UNCOVERED

CHARGE_COLUMNS = {
    "contribution": "Contribution held",
    "contribution_used": "Contribution used",
    "assessment": "Assessment",
    "penalty_due": "Penalty due",
    "fine": "Fine",
    "residual_claim": "Residual claim",
    "total": "Total charge",
}
_SELDOM = ("fine", "residual_claim")


def by_layer(output: Document, links: Links) -> Table:
    currency = output["currency"]
    columns = ["available", *(["repaid"] if minor(output["recovered"]) else []), "used", "left"]
    rows: list[list[Cell]] = [
        [
            links.layer(each["layer"], f"{each['rank']}. {each['label']}"),
            amount(each["starts_at"], currency) if minor(each["available"]) else None,
            *(amount(each[name], currency) for name in columns),
        ]
        for each in output["layer_detail"]
    ]
    everything = Amount(sum(minor(each["available"]) for each in output["layer_detail"]), currency)
    uncovered = amount(output["layers"][UNCOVERED], currency)
    rows.append([LABELS[UNCOVERED], everything, *(uncovered if name == "used" else None for name in columns)])
    return totalled("layers", ["Layer", "Used above a loss of", *map(str.title, columns)], rows, currency, labels=2)


def thresholds(output: Document) -> Table:
    """The loss at which each layer that holds anything starts to be used, and how far off that is."""
    currency, details = output["currency"], output["layer_detail"]
    starts = [(each["label"], minor(each["starts_at"])) for each in details if minor(each["available"])]
    starts.append((LABELS[UNCOVERED], sum(minor(each["available"]) for each in details)))
    loss = minor(output["loss"]) - minor(output["recovered"])
    rows: list[list[Cell]] = [
        [label, Amount(start, currency), Amount(start - loss, currency) if start >= loss else "Reached"]
        for label, start in starts
    ]
    return Table("thresholds", ["Layer", "Used above a loss of", "Further loss until then"], rows)


def by_segment(output: Document, links: Links) -> Table:
    """Each segment's loss, and the layers that met it."""
    currency, segments = output["currency"], output["segments"]
    used = [layer for layer in LABELS if any(minor(row[layer]) for row in segments.values())]
    groups = {
        "The defaulter": "defaulter",
        "The CCP": "ccp",
        "Contributions": "contribution",
        "Assessments": "assessment",
    }
    sources = {each["layer"]: each["source"] for each in output["layer_detail"]}

    def met(segment: str, source: str) -> Amount:
        layers = (layer for layer in used if sources.get(layer, UNCOVERED) == source)
        return Amount(sum(minor(segments[segment][layer]) for layer in layers), currency)

    rows = [
        [links.segment(name), amount(loss, currency), *(met(name, source) for source in (*groups.values(), UNCOVERED))]
        for name, loss in sorted(output["losses"].items())
        if minor(loss)
    ]
    header = ["Segment", "Loss", *groups, LABELS[UNCOVERED]]
    return totalled("segments", header, rows, currency, empty="No segment has a loss or a gain.")


def by_member(output: Document, links: Links) -> Table:
    currency, charges = output["currency"], output["members"]
    columns = [name for name in CHARGE_COLUMNS if name not in _SELDOM or any(minor(c[name]) for c in charges.values())]
    rows = [
        [links.member(key), *(amount(charge[column], currency) for column in columns)]
        for key, charge in sorted(charges.items())
    ]
    return totalled("members", ["Member", *(CHARGE_COLUMNS[name] for name in columns)], rows, currency)


def member_tranches(output: Document, links: Links) -> Table:
    """What each member bears in each layer that was used."""
    currency = output["currency"]
    used = [layer for layer in MEMBER_LAYERS if minor(output["layers"][layer.key])]
    rows = [
        [links.member(key), *(amount(charge["layers"][layer.key], currency) for layer in used)]
        for key, charge in sorted(output["members"].items())
    ]
    return totalled("tranches", ["Member", *(layer.label for layer in used)], rows if used else [], currency)


def differences(before: Document, after: Document, links: Links, *, words: tuple[str, str]) -> Table:
    """Who bears another amount in `after`, largest change first. `words` are for bearing less, and more."""
    currency = after["currency"]

    def row(party: Cell, old: int, new: int) -> list[Cell]:
        effect = Badge(words[0], "good") if new < old else Badge(words[1], "warn")
        return [party, effect, *(Amount(value, currency) for value in (old, new, new - old))]

    def others(output: Document) -> dict[str, int]:
        found = {e["label"]: minor(e["used"]) for e in output["layer_detail"] if e["source"] in ("ccp", "defaulter")}
        return found | {LABELS[UNCOVERED]: minor(output["layers"][UNCOVERED])}

    earlier = others(before)
    moved: list[tuple[Cell, int, int]] = [(label, earlier[label], used) for label, used in others(after).items()]
    moved += [
        (links.member(key), minor(before["members"][key]["total"]), minor(charge["total"]))
        for key, charge in sorted(after["members"].items())
    ]
    moved.sort(key=lambda each: -abs(each[2] - each[1]))
    rows = [row(party, old, new) for party, old, new in moved if old != new]
    header = ["Who", "Effect", "Before", "After", "Difference"]
    return totalled("differences", header, rows, currency, labels=2, empty="Nobody bears another amount.")


def versions(found: Iterable[Allocation], links: Links) -> Table:
    rows: list[list[Cell]] = [
        [
            Link(f"Version {each.number}", Links({}, links.case, str(each.number)).address("allocation")),
            each.get_kind_display(),
            each.reason,
            each.final_at,
            each.proposal.decision.decided_by.name,
        ]
        for each in found
    ]
    return Table("versions", ["Version", "Kind", "Reason", "Final since", "Approved by"], rows)
