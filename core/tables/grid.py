"""A file's cells before they have a meaning: what the text and workbook readers both produce."""

from dataclasses import dataclass
from typing import Any, NamedTuple


class Unreadable(NamedTuple):
    """A workbook cell that has no value to trust, though calamine gives it as empty or zero."""

    reason: str


ERROR_CELL = Unreadable("The cell shows an error, such as #N/A or #REF!, and not a value.")


class Priced(NamedTuple):
    """A number cell whose format shows a currency other than the expected one."""

    number: float
    mark: str


@dataclass
class Grid:
    """`rows[0][0]` is the cell A1. Rows of a text file can differ in length."""

    rows: list[list[Any]]
    separator: str | None = None  # None for a workbook


class Cells(NamedTuple):
    """One column's cells below the header, with the number of the row that each is in."""

    name: str
    numbers: list[int]
    cells: list[Any]


def blank(cell: object) -> bool:
    return isinstance(cell, str) and not cell.strip()


def column_letters(index: int) -> str:
    quotient, remainder = divmod(index, 26)
    return (column_letters(quotient - 1) if quotient else "") + chr(ord("A") + remainder)
