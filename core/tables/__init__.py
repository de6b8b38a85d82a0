"""The one reader and writer of tables: CSV, TSV and workbooks, as people save them."""

from core.tables.layout import Column, Layout, Options
from core.tables.limits import MAX_BYTES
from core.tables.reader import read_table
from core.tables.reading import Fault, Reading, Row
from core.tables.writer import write_csv, write_xlsx

__all__ = [
    "MAX_BYTES",
    "Column",
    "Fault",
    "Layout",
    "Options",
    "Reading",
    "Row",
    "read_table",
    "write_csv",
    "write_xlsx",
]
