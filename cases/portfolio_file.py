"""Reads an uploaded portfolio into its segments."""

from dataclasses import dataclass

from cases.layouts import PORTFOLIO
from core.rules.money import DECIMALS
from core.tables import Fault, Options, Reading, Row, read_table
from members.directory import Directory, all_faults


@dataclass(frozen=True)
class PortfolioFile:
    reading: Reading
    faults: list[Fault]
    segments: dict[str, list[Row]]

    @property
    def extra_columns(self) -> list[str]:
        return list(dict.fromkeys(name for row in self.reading.rows for name in row.extra))

    def likely_currency(self, segment: str, default: str) -> str:
        bucket, used = segment.partition("/")[2], {row["currency"] for row in self.segments[segment]}
        if bucket in DECIMALS:
            return bucket
        return (used.pop() if len(used) == 1 else "") or default


NO_TRADES = PortfolioFile(Reading(), [], {})


def read(data: bytes, *, currency: str, options: Options) -> PortfolioFile:
    reading, directory = read_table(data, PORTFOLIO, currency=currency, options=options), Directory(None)
    segments: dict[str, list[Row]] = {}
    for row in reading.rows:
        if segment := directory.segment(row):
            segments.setdefault(segment, []).append(row)
    return PortfolioFile(reading, all_faults(reading, directory.faults), dict(sorted(segments.items())))
