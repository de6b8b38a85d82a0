"""Runs calamine in a process of its own: a workbook on standard input, its pickled sheets on standard output.

calamine allocates the whole rectangle that a sheet's cells span, and aborts if it cannot. A tiny file with one cell far
from the rest could take the server down, in mid-auction. Here it ends only this process.
"""

import gc
import io
import pickle
import sys
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum


def unpack(data: bytes, wanted: str, max_rows: int, max_cells: int) -> tuple[str, Any]:
    """("sheets", {name: (rows, merges)}) for the wanted sheet or else all visible ones; or a reason and its detail."""
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    worksheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in worksheets if sheet.visible == SheetVisibleEnum.Visible]
    if wanted:
        named = [sheet.name for sheet in worksheets if sheet.name.strip().casefold() == wanted.strip().casefold()]
        if not named:
            return "no such sheet", names
        names = [wanted] if wanted in named else named
    sheets = {}
    for name in names:
        sheet = workbook.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        max_cells -= (last_row + 1) * (last_column + 1)
        if last_row >= max_rows or max_cells < 0:
            return "too large", None
        sheets[name] = sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges or []
    return "sheets", sheets


def main() -> None:
    memory, max_rows, max_cells = map(int, sys.argv[1:])
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    gc.disable()
    data, wanted = pickle.load(sys.stdin.buffer)
    try:
        answer = unpack(data, wanted, max_rows, max_cells)
    except PasswordError:
        answer = "password", None
    except MemoryError:
        answer = "too large", None
    except BaseException as error:  # a Rust panic is not an Exception
        answer = "too large" if "limit exceeded" in str(error) else "damaged", None
    pickler = pickle.Pickler(sys.stdout.buffer)
    pickler.fast = True  # no cell refers to another, so there is nothing to remember
    pickler.dump(answer)


if __name__ == "__main__":
    main()
