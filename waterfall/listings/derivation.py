"""The steps behind one layer or segment, from the trace that the rules wrote, down to the lines of the loss."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from core.listing import Cell, Link, Table
from core.rules.money import Amount
from waterfall.listings.cells import Document, Links, amount, step_name, totalled
from waterfall.rules.documents import minor
from waterfall.rules.layers import BY_KEY, LABELS, RANKS, Layer

_BY_DEFAULTERS_MARGIN = "It is shared among the segments by the defaulter's margin in each."
_BY_SURVIVORS_MARGIN = "It is shared among the segments by the survivors' margin in each."
RULES = {
    "netting": "The gains of the defaulter's other segments, shared among the losing segments by their losses.",
    "defaulter_collateral": f"The defaulter's margin collateral, after haircuts. {_BY_DEFAULTERS_MARGIN}",
    "defaulter_contribution": f"The defaulter's own share of the default fund. {_BY_DEFAULTERS_MARGIN}",
    "skin": f"The clearing house's own money, used before any survivor's. {_BY_SURVIVORS_MARGIN}",
    "non_bidder": "Each member's contribution in a segment, times its non-bidder weight there.",
    "junior": "Each member's contribution in a segment, times its junior weight there, which a weak bid raises.",
    "standard": "What no weight has moved of each contribution. The CCP's second skin is used beside it, pro rata.",
    "second_skin": f"Used beside the standard contributions, pro rata. {_BY_SURVIVORS_MARGIN}",
    "senior": "Each member's contribution in a segment, times its senior weight there, which is a reward.",
    "assessment_non_bidder": "What each member can still be called for in a segment, times its non-bidder weight.",
    "assessment_junior": "What each member can still be called for in a segment, times its junior weight.",
    "assessment_standard": "The rest of what members can still be called for in this capped period.",
    "further_dedicated": f"Used beside the standard assessments, pro rata. {_BY_SURVIVORS_MARGIN}",
    "remaining_funds": f"The clearing house's last resources. {_BY_SURVIVORS_MARGIN}",
}


@dataclass(frozen=True)
class ShownStep:
    title: Cell
    is_repayment: bool
    wanted: Amount
    held: Amount
    used: Amount
    owners: Table


def steps(output: Document, layer: Layer, links: Links) -> Iterator[ShownStep]:
    currency, house = output["currency"], RANKS[layer.rank][-1].label
    for number, step in enumerate((each for each in output["trace"] if each["rank"] == layer.rank), 1):
        owners = [(links.member(key), part) for key, part in sorted(step["members"].items())]
        owners += [(house, step["house"])] if step["house"] else []
        rows = [[who, amount(part["held"], currency), amount(part["amount"], currency)] for who, part in owners]
        repaid = step["step"] == "repaid"
        header = ["Who", "Had borne", "Got back"] if repaid else ["Who", "Had", "Gave"]
        yield ShownStep(
            links.segment(step["segment"], step_name(step)) if step["segment"] else step_name(step),
            repaid,
            amount(step["wanted"], currency),
            amount(step["held"], currency),
            amount(step["used"], currency),
            totalled(f"step{number}", header, rows, currency),
        )


def keys(given: Document, output: Document, layer: Layer, links: Links) -> Table:
    """What the layer met in each segment, beside the figure by which it was shared among them."""
    currency = given["currency"]
    key = "loss" if layer.key == "netting" else "survivor_margin"
    key = "defaulter_margin" if layer.key.startswith("defaulter") else key
    columns = [] if layer.of_members else [key]
    rows = [
        [
            links.segment(each["segment"]),
            *(amount(each[name], currency) for name in columns),
            amount(output["segments"][each["segment"]][layer.key], currency),
        ]
        for each in given["segments"]
    ]
    names = {"loss": "Loss", "survivor_margin": "Survivors' margin", "defaulter_margin": "Defaulter's margin"}
    return totalled("keys", ["Segment", *(names[name] for name in columns), "Loss met by this layer"], rows, currency)


def claim(basis: Document, segment: str, currency: str) -> Table:
    rows: list[list[Cell]] = [
        [
            f"{line['label']} ({line['account']})" if line["account"] else line["label"],
            Link(line["description"], line["link"]) if line["link"] else line["description"],
            amount(line["original"], line["currency"]),
            Decimal(basis["rates"][line["currency"]]) if line["currency"] != currency else None,
            amount(line["amount"], currency),
        ]
        for line in basis["claim"]
        if line["segment"] == segment
    ]
    header = ["Item", "Detail", "Amount", f"Rate to {currency}", "Loss"]
    return totalled("claim", header, rows, currency, labels=4, empty="The defaulter had nothing in this segment.")


def cover(output: Document, segment: str, links: Links) -> Table:
    currency, row = output["currency"], output["segments"][segment]
    rows = [
        [links.layer(key, label) if key in BY_KEY else label, amount(row[key], currency)]
        for key, label in LABELS.items()
        if minor(row[key])
    ]
    return totalled("cover", ["Layer", "Met"], rows, currency, empty="It has no loss to meet.")


def before_the_waterfall(basis: Document, currency: str) -> Table:
    rows: list[list[Cell]] = [[label, amount(value, currency)] for label, value in basis["steps"]]
    return Table("clients", ["Step", "Amount"], rows)
