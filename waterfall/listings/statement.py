"""A member's statement as tables, the same on its page, in its PDF and in its workbook."""

from collections.abc import Iterable
from fractions import Fraction

from auctions.rules.documents import TRANCHES
from core.listing import Badge, Cell, Table
from core.rules.money import Amount
from waterfall.dues import Due
from waterfall.listings.cells import Document, Links, amount, step_name
from waterfall.rules.documents import minor
from waterfall.rules.layers import LABELS

FIGURES = {
    "contribution_used": "Contribution used",
    "assessment": "Assessment",
    "penalty": "Penalty before its offset",
    "penalty_offset": "Offset by the contribution used",
    "penalty_due": "Penalty due",
    "fine": "Fine",
    "residual_claim": "Residual claim",
    "total": "Total charge",
    "to_replenish": "To replenish",
}
HOW = (
    "In each line, the firm's share is what it had, divided by what all had together, times the amount shared, "
    "rounded towards zero. The odd cents that this leaves go to the largest remainders: the firm's are on the "
    "rounding line. In a repayment, what each had is what it had borne."
)
WEIGHTS = (
    "The weights come from the firm's bids. They are the shares of its contribution, and of what it can be assessed "
    "for, that are used first (non-bidder), early (junior) and last (senior). The rest is standard."
)


def summary(content: Document, before: Document | None) -> Table:
    """With the version before, if there is one."""
    currency = content["currency"]
    rows: list[list[Cell]] = []
    for name, label in FIGURES.items():
        now = amount(content[name], currency)
        old = before and amount(before[name], currency)
        rows.append([label, now, old, Amount(now.minor - old.minor, currency)] if old else [label, now])
    return Table("summary", ["Item", "Amount", *(["Version before", "Difference"] if before else [])], rows)


def cap(content: Document) -> list[tuple[str, Cell]]:
    currency = content["currency"]
    return [
        ("Required contribution", Amount(sum(minor(row["required"]) for row in content["segments"]), currency)),
        ("Times, in one capped period", content["assessment_multiple"]),
        ("Less other cases' assessments", amount(content["assessed_before"], currency)),
        ("Most that this case can assess", amount(content["assessment_cap"], currency)),
    ]


def segments(content: Document, links: Links) -> Table:
    currency = content["currency"]
    rows: list[list[Cell]] = [
        [
            links.segment(row["segment"]),
            *(amount(row[name], currency) for name in ("required", "contribution")),
            *(Fraction(row[tranche]) for tranche in TRANCHES),
            amount(row["used"], currency),
        ]
        for row in content["segments"]
    ]
    header = ["Segment", "Required", "Held", "Non-bidder weight", "Junior weight", "Senior weight", "Used"]
    return Table("segments", header, rows, empty="The firm held no contribution.")


def lines(content: Document, links: Links) -> Table:
    """The last column adds up to the total charge."""
    currency = content["currency"]
    rows: list[list[Cell]] = [
        [
            links.layer(line["layer"], LABELS[line["layer"]]),
            step_name(line),
            *(amount(line[name], currency) for name in ("own", "total", "shared", "share")),
        ]
        for line in content["lines"]
    ]
    extras = [
        ("Rounding", sum(minor(line["rounding"]) for line in content["lines"])),
        *((FIGURES[name], minor(content[name])) for name in ("penalty", "fine", "residual_claim")),
    ]
    extras.insert(2, (FIGURES["penalty_offset"], -minor(content["penalty_offset"])))
    rows += [[label, "", None, None, None, Amount(v, currency)] for label, v in extras if v or label == "Rounding"]
    header = ["Layer", "Step", "The firm had", "All had", "Amount shared", "The firm's share"]
    return Table("lines", header, rows, total=["Total charge", "", "", "", "", amount(content["total"], currency)])


def status(due: Due) -> Badge:
    if due.outstanding < 0:
        return Badge("Owed to the member", "live")
    if due.outstanding == 0:
        return Badge("Settled", "good")
    if due.in_default:
        return Badge("Member in default", "bad")
    return Badge("Overdue", "bad") if due.overdue else Badge("Due", "warn")


def own_dues(found: Iterable[Due], currency: str) -> Table:
    rows: list[list[Cell]] = [
        [
            due.kind.label,
            Amount(due.paid, currency),
            Amount(due.outstanding, currency),
            due.due_on if due.outstanding > 0 else None,
            status(due),
        ]
        for due in found
    ]
    return Table("dues", ["For", "Paid", "Outstanding", "Due on", "Status"], rows, empty="Nothing is due.")


def page(content: Document, links: Links) -> dict[str, object]:
    """For `waterfall/statement.html`."""
    return {
        "figures": {name: amount(content[name], content["currency"]) for name in (*FIGURES, "repaid")},
        "how": HOW,
        "lines": lines(content, links),
        "weights": WEIGHTS,
        "segments": segments(content, links),
        "cap": cap(content),
    }
