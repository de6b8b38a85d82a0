"""What the tables of an allocation share. They read its stored output, and compute nothing but totals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from cases.models import Case
from core.listing import Cell, Link, Table, bare
from core.rules.money import Amount
from members.models import Firm
from waterfall.rules.documents import minor

Document = Mapping[str, Any]
_STEPS = {
    "pool": "Pooled, for segments still short",
    "barred": "For segments barred to the members",
    "repaid": "Repaid from a recovery",
}


@dataclass(frozen=True)
class Links:
    """Opens a figure into its derivation, in the version that is being read. Without a case, nothing is linked."""

    firms: Mapping[str, Firm]
    case: Case | None = None
    version: str = ""

    def address(self, view: str, *args: object, **query: str) -> str:
        query |= {"version": self.version} if self.version else {}
        path = reverse(f"waterfall:{view}", args=[self.case and self.case.pk, *args])
        return f"{path}?{urlencode(query)}" if query else path

    def layer(self, key: str, cell: Cell) -> Cell:
        return Link(cell, self.address("layer", key)) if self.case else cell

    def segment(self, name: str, cell: Cell = None) -> Cell:
        return Link(cell or name, self.address("segment", segment=name)) if self.case else cell or name

    def member(self, key: str, cell: Cell = None) -> Cell:
        firm = self.firms[key]
        return Link(cell or firm.name, self.address("member", firm.pk)) if self.case else cell or firm.name


def amount(text: str, currency: str) -> Amount:
    return Amount(minor(text), currency)


def step_name(step: Document) -> str:
    return _STEPS.get(step["step"]) or f"Held for {step['segment']}"


def totalled(
    name: str, header: Sequence[str], rows: Sequence[Sequence[Cell]], currency: str, *, labels: int = 1, **more: Any
) -> Table:
    """A table whose first columns are labels, and the rest amounts to add up."""
    sums = [
        Amount(sum(bare(row[index]).minor for row in rows if row[index]), currency)
        for index in range(labels, len(header))
    ]
    return Table(name, header, rows, total=["Total", *[""] * (labels - 1), *sums], **more)
