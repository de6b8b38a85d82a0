"""What the caller expects of a table, and what the user has chosen."""

from collections.abc import Sequence
from dataclasses import dataclass

NUMERIC = ("integer", "amount", "number")
TYPES = ("text", *NUMERIC, "date", "boolean", "currency")


@dataclass(frozen=True)
class Column:
    """A column that is not required may be absent, and its cells empty."""

    name: str
    type: str = "text"
    required: bool = True
    synonyms: Sequence[str] = ()
    signed: bool = False
    help: str = ""
    example: str = ""
    one_line: bool = False

    def __post_init__(self) -> None:
        if self.type not in TYPES:
            raise ValueError(f"Column {self.name} has the unknown type {self.type!r}")

    @property
    def empty(self) -> str | None:
        return "" if self.type in ("text", "currency") else None


@dataclass(frozen=True)
class Layout:
    """`key` names the columns that are unique together. With `keep_extra`, other columns are kept as text."""

    name: str
    columns: Sequence[Column]
    key: Sequence[str] = ()
    keep_extra: bool = False

    def __post_init__(self) -> None:
        if unknown := set(self.key) - {column.name for column in self.columns}:
            raise ValueError(f"The key of {self.name} names unknown columns: {sorted(unknown)}")


@dataclass(frozen=True)
class Options:
    """The user's choices where a file is ambiguous: `decimal` is "point" or "comma", `dates` "dmy" or "mdy"."""

    decimal: str | None = None
    dates: str | None = None
    sheet: str | None = None
