"""Reading and validating a workbook, against calamine's bare read of the same file."""

import io
import resource
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from random import Random

from python_calamine import CalamineWorkbook

from benchmarks.measuring import Figure, best_seconds
from core.rules.money import Amount
from core.tables import read_table, write_xlsx
from members.layouts import ACTIVITY

ROWS = 100_000


def _workbook(count: int) -> bytes:
    random = Random(count)
    rows = (
        [f"Member {index // 100}", "IRS", f"B{index % 100}", random.randrange(5000)]
        + [Amount(random.randrange(10**12), "EUR") for _ in range(2)]
        for index in range(count)
    )
    return write_xlsx({"Activity": ([column.name for column in ACTIVITY.columns], rows)})  # type: ignore[dict-item]


def _read(data: bytes, count: int) -> None:
    reading = read_table(data, ACTIVITY)
    assert len(reading.rows) == count and not reading.faults


def _peak_megabytes(data: bytes) -> float:
    """Of a process that does nothing else, plus that of the one that unpacks the file for it."""
    _read(data, ROWS)
    peaks = (resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(peaks) / (2**20 if sys.platform == "darwin" else 2**10)


def figures() -> Iterator[Figure]:
    # A child's peak starts from its parent's size, so this one is started while ours is small.
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
        fresh.submit(int).result()
        small, large = _workbook(ROWS // 10), _workbook(ROWS)
        peak = fresh.submit(_peak_megabytes, large).result()
    bare, full, tenth = best_seconds(
        lambda: CalamineWorkbook.from_filelike(io.BytesIO(large)).get_sheet_by_index(0).to_python(),
        lambda: _read(large, ROWS),
        lambda: _read(small, ROWS // 10),
        rounds=3,
    )
    yield Figure(
        "100,000 rows", full / bare, "times calamine's read", at_most=5, detail=f"{full:.2f} s to {bare:.2f} s"
    )
    yield Figure("Peak memory", peak, "MB", at_most=500, detail="Resident, in both processes")
    yield Figure("Ten times the rows", full / tenth, "times the time", at_most=13, detail=f"{tenth:.2f} s for 10,000")
