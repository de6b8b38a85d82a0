"""What a recovery tool would do. The preview shows it, the approver agrees to it, and the service carries it out."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from auctions.rules.units import Position
from cases.models import Portfolio
from core.errors import Refused
from core.rules.money import MAX_DIGITS, Amount, decimals
from core.tables import Fault, Layout, Options, Reading, Row, read_table
from members import audience
from members.directory import Directory, all_faults
from members.models import Firm
from recovery.models import Leg
from recovery.rules.sharing import OWN, Place
from sales.rules.positions import key

MAX_LEGS = 500_000


@dataclass
class Exit:
    """Positions that leave one portfolio, by `positions.key` (None for all), and what is paid for them."""

    portfolio: Portfolio
    leaving: dict[str, Fraction] | None
    proceeds: Counter[str] = field(default_factory=Counter)
    """By currency."""


@dataclass
class Plan:
    portfolio: Portfolio
    options: Options
    scope: str
    reading: Reading = field(default_factory=Reading)
    faults: list[Fault] = field(default_factory=list)
    legs: list[Leg] = field(default_factory=list)
    calculations: list[dict[str, Any]] = field(default_factory=list)
    exits: list[Exit] = field(default_factory=list)
    joining: list[Position] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def read(self, data: bytes, layout: Layout, *, currency: str = "") -> list[Row]:
        reading = read_table(data, layout, currency=currency or self.portfolio.currency, options=self.options)
        self.reading.notes += reading.notes
        self.reading.choices |= reading.choices
        self.faults += all_faults(reading, [])
        return reading.rows

    def fault(self, row: Row | None, column: str | None, message: str) -> None:
        self.faults.append(Fault(row.number if row else None, column, message))

    def sound(self) -> "Plan":
        """This plan, unless its files have faults."""
        if self.faults:
            raise Refused(" ".join(map(str, self.faults[:10])), field="upload")
        return self

    def accounts(self, rows: Iterable[Row], *, within: str) -> Iterator[tuple[Firm, Place, Row]]:
        """The rows of surviving members. An account may occur once for each value of the column `within`."""
        directory, seen = Directory(self.portfolio.case.book), dict[tuple[Place, str], int]()
        surviving = set(audience.survivors(self.portfolio.case.book).values_list("pk", flat=True))
        for row in rows:
            if not (firm := directory.firm(row)):
                continue
            place = firm.key, OWN if row["account"].casefold() in ("", OWN, "house") else row["account"]
            first = seen.setdefault((place, key(row[within])), row.number)
            if firm.pk not in surviving:
                self.fault(row, "member", f"{firm.name} is in default. Leave its rows out: the case has its positions.")
            elif first != row.number:
                self.fault(row, None, f"The account {place[1]} of {firm.name} is also in row {first}.")
            else:
                yield firm, place, row
        self.faults += directory.faults

    def cash(self) -> list[Amount]:
        """What the clearing house receives, in each currency."""
        totals: Counter[str] = Counter()
        for leg in self.legs:
            totals[leg.currency] -= leg.cash
        return [Amount(total, currency) for currency, total in sorted(totals.items())]

    def payments(self) -> list[tuple[str, str]]:
        """`cash`, in words."""
        return [
            (f"The clearing house {'pays' if n < 0 else 'receives'}", str(Amount(abs(n), c))) for n, c in self.cash()
        ]

    def check_size(self) -> None:
        sizes: Counter[str] = Counter()
        for leg in self.legs:
            sizes[leg.currency] += abs(leg.cash)
        for currency, size in sizes.items():
            if size >= 10 ** (MAX_DIGITS + decimals(currency)):
                self.fault(None, None, f"The payments in {currency} pass {MAX_DIGITS} digits. Check the prices.")
