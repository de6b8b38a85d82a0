"""Settles a column's convention (decimal point or comma; day or month first) from all of its cells."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from core.rules.typed import quote
from core.tables.grid import Cells


class Convention(NamedTuple):
    name: str | None  # None if nothing settles it
    source: str = ""  # ends a sentence: "row 3 ("1,5") has", "you chose"


def settle(column: Cells, proofs: Mapping[str, str], chosen: str | None, *, needed: bool) -> Convention:
    """`proofs` gives, for each text that fits only one convention, that convention.

    The user's choice counts where it is `needed`, since some text fits both, and where cells disagree. Otherwise the
    majority holds. Either way, a cell that does not fit is then a fault: it is never read by the other convention.
    """
    votes = Counter(proofs.values())
    if chosen and (needed or len(votes) > 1):
        return Convention(chosen, "you chose")
    if not votes:
        return Convention(None)
    name = votes.most_common(1)[0][0]
    row, text = next(pair for pair in zip(column.numbers, column.cells, strict=True) if proofs.get(pair[1]) == name)
    return Convention(name, f"row {row} ({quote(text)}) has")
