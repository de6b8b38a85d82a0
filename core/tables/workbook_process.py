"""Runs calamine in a process of its own: a workbook on standard input, its pickled sheets on standard output.

calamine allocates the whole rectangle that a sheet's cells span, and aborts if it cannot. A tiny file with one cell far
from the rest could take the server down, in mid-auction. Here it ends only this process.
"""

import gc
import io
import pickle
import sys
from collections import defaultdict
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum


def unpack(data: bytes, wanted: str, is_xls: bool, max_rows: int, max_cells: int) -> tuple[str, Any]:
    """("sheets", {name: (rows, merges, details)}) for the wanted sheet or all visible ones; or a reason and more."""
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
        details = xls_details(data, name) if is_xls else {}
        sheets[name] = sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges or [], details
    return "sheets", sheets


def xls_details(data: bytes, name: str) -> dict[str | None, list[tuple[int, int]]]:
    """What calamine leaves out: the places of numbers by their format, and under None those of error cells."""
    import xlrd  # here, since other workbooks should not wait for it

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    # Only the file's own formats: the built-in ones show whatever currency the reader's computer has.
    codes = {each.format_key: each.format_str for each in book.format_list}
    sheet = book.sheet_by_name(name)
    places: dict[str | None, list[tuple[int, int]]] = defaultdict(list)
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                places[None].append((row, column))
            elif cell.ctype == xlrd.XL_CELL_NUMBER and (code := codes.get(book.xf_list[cell.xf_index].format_key)):
                places[code].append((row, column))
    return dict(places)


def main() -> None:
    memory, max_rows, max_cells = map(int, sys.argv[1:])
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    gc.disable()
    data, wanted, is_xls = pickle.load(sys.stdin.buffer)
    try:
        answer = unpack(data, wanted, is_xls, max_rows, max_cells)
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
