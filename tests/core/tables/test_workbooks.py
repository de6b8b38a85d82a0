import io
import zipfile
from datetime import date

import xlwt

from core.tables import Column, Layout, limits
from tests.core.tables.support import faults, ods, ods_row, ods_text, read, values, workbook, xls

HEADER = ["member", "amount"]
OPTIONAL = Layout("pairs", (Column("member"), Column("amount", "amount", required=False)))


def test_number_cells_are_read_as_the_spreadsheet_shows_them():
    cells = [1.5, 1.1 * 3, 9_999_999_999_999.99, -0.07, "1,5"]
    reading = read(workbook(S=[HEADER, *([7, cell] for cell in cells)]))
    assert values(reading) == [150, 330, 999_999_999_999_999, -7, 150]
    assert reading.rows[0]["member"] == "7"


def test_cells_that_are_not_amounts_are_refused():
    cells = [1.005, 1e-7, 1e300, 99_999_999_999_999.99, True, date(2026, 5, 1), "1.500", 1_234_567_890_123.456]
    reading = read(workbook(S=[HEADER, *(["A", cell] for cell in cells), [1.2345678901234567e18, 1]]))
    assert [fault.row for fault in reading.faults] == list(range(2, 11))


def test_errors_uncalculated_formulas_and_merged_cells_do_not_pass_for_empty():
    def edit(book, sheet):
        sheet.write_formula("B2", "=NA()", None, "#N/A")
        sheet.write_formula("B3", "=1+1", None, "")
        sheet.write_formula("B4", "=1+1")
        sheet.write_formula("B5", "=1+1", None, 2)
        sheet.merge_range("B6:B7", 5)

    reading = read(workbook(edit, S=[HEADER, *[["A"]] * 6]), OPTIONAL)
    assert [fault.row for fault in reading.faults] == [2, 3, 4, 7]
    assert all(cause in faults(reading) for cause in ("#N/A", "no stored result", "merged"))


def test_formats_give_leading_zeros_and_currencies():
    def edit(book, sheet):
        sheet.write("A2", 71, book.add_format({"num_format": "00000"}))
        for row, code in enumerate(["#,##0.00\\ [$€-407]", "[$-409]0.00_€", '"$"#,##0', "[$GBP] 0"], 1):
            sheet.write(row, 1, 5, book.add_format({"num_format": code}))

    reading = read(workbook(edit, S=[HEADER, *[["A"]] * 4]))
    assert [row["member"] for row in reading.rows] == ["00071", "A"]
    assert "formatted as $" in faults(reading) and "formatted as GBP" in faults(reading)


def test_an_old_workbooks_errors_currencies_and_leading_zeros_are_seen_too():
    def edit(sheet):
        for row, code in enumerate(["#,##0.00\\ [$€-407]", "[$£-809]0.00"], 1):
            sheet.write(row, 0, 71, xlwt.easyxf(num_format_str="00000"))
            sheet.write(row, 1, 5, xlwt.easyxf(num_format_str=code))
        sheet.write(3, 0, "A")
        sheet.row(3).set_cell_error(1, "#N/A!")

    reading = read(xls([HEADER], edit), OPTIONAL)
    assert [list(row.values.values()) for row in reading.rows] == [["00071", 500]]
    assert "Row 3, column amount: The cell is formatted as £" in faults(reading)
    assert "Row 4, column amount: The cell shows an error" in faults(reading)


def test_a_sum_that_drifted_still_agrees():
    assert values(read(workbook(S=[HEADER, ["A", 0.1], ["B", 0.2], ["Total", 0.3000000001]]))) == [10, 20]


def test_the_user_chooses_among_sheets_that_fit():
    data = workbook(Cover=[["Hello"]], May=[HEADER, ["A", 1]], June=[HEADER, ["A", 2]])
    assert read(data).choices == {"sheet": [("May", "May"), ("June", "June")]}
    assert values(read(data, sheet="june")) == [200]
    assert 'no sheet "July"' in faults(read(data, sheet="July"))
    assert values(read(workbook(Cover=[["Hello"]], May=[HEADER, ["A", 1]]))) == [100]


def test_a_cell_in_the_far_corner_is_refused_and_takes_nothing_down():
    data = workbook(lambda book, sheet: sheet.write("XFD1048576", 1), S=[HEADER, ["A", 1]])
    assert "workbook is too large" in faults(read(data))


def test_a_workbook_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    data = io.BytesIO(workbook(S=[HEADER]))
    with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(limits.MEGABYTE))
    assert "unpacks to more than 1 MB" in faults(read(data.getvalue()))


def ods_money(code, repeated=1):
    return (
        f'<table:table-cell office:value-type="currency" office:currency="{code}" office:value="1.5" '
        f'table:number-columns-repeated="{repeated}"/>'
    )


ODS_HEADER = ods_row(*map(ods_text, HEADER))


def test_open_document_sheets_are_read_within_the_same_limits():
    assert values(read(ods(ODS_HEADER + ods_row(ods_text("A"), ods_money("EUR"), repeated=2)))) == [150, 150]
    assert "too large" in faults(read(ods(ODS_HEADER + ods_row(ods_money("EUR", 16_000), repeated=1_000_000))))


def test_open_document_errors_and_other_currencies_are_faults():
    error = '<table:table-cell office:value-type="string" office:string-value="" calcext:value-type="error"/>'
    rows = (ods_row(ods_text("A"), cell, repeated=2) for cell in (ods_money("USD"), ods_money("EUR"), error))
    reading = read(ods(ODS_HEADER + "".join(rows)), OPTIONAL)
    assert [fault.row for fault in reading.faults] == [2, 3, 6, 7]
