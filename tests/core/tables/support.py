import io
import zipfile
from datetime import date
from pathlib import Path

import xlsxwriter
import xlwt
from hypothesis import settings

from core.tables import Column, Layout, Options, read_table

FILES = Path(__file__).parents[2] / "files"
CONTRIBUTIONS = Layout(
    "contributions",
    (
        Column("member", synonyms=("firm",)),
        Column("group"),
        Column("bucket", required=False),
        Column("amount", "amount"),
    ),
    key=("member", "group", "bucket"),
)
PAIRS = Layout("pairs", (Column("member"), Column("amount", "amount", signed=True)))

quick = settings(derandomize=True, deadline=None, database=None, max_examples=100)


def read(source, layout=PAIRS, currency="EUR", **options):
    data = source.encode() if isinstance(source, str) else source
    return read_table(data, layout, currency=currency, options=Options(**options))


def one_column(kind, cells, heading="value", **options):
    layout = Layout("values", (Column("id"), Column("value", kind, signed=True)))
    return read(f"id;{heading}\n" + "".join(f"r;{cell}\n" for cell in cells), layout, **options)


def values(reading, column="amount"):
    assert not reading.faults and not reading.choices
    return [row[column] for row in reading.rows]


def faults(reading):
    return "\n".join(map(str, reading.faults))


def workbook(edit=None, **sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(
        data, {"in_memory": True, "default_date_format": "yyyy-mm-dd", "strings_to_formulas": False}
    ) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
        if edit:
            edit(book, sheet)
    return data.getvalue()


def xls(rows, edit=None):
    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("S")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, xlwt.easyxf(num_format_str="yyyy-mm-dd" if type(cell) is date else None))
    if edit:
        edit(sheet)
    book.save(data)
    return data.getvalue()


def ods(rows_xml):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="S">'
            f"{rows_xml}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return data.getvalue()


def ods_row(*cells, repeated=1):
    return f'<table:table-row table:number-rows-repeated="{repeated}">{"".join(cells)}</table:table-row>'


def ods_text(text):
    return f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
