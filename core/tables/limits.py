"""How much the reader takes on. Past any of these, it refuses the file and names the limit."""

MEGABYTE = 1024 * 1024

MAX_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 250 * MEGABYTE
MAX_ROWS = 500_000
MAX_CELLS = 5_000_000  # rows times columns, empty cells included
MAX_TEXT = 200
MAX_FAULTS = 200
HEADER_WITHIN = 50  # rows
WORKBOOK_MEMORY = 768 * MEGABYTE
WORKBOOK_SECONDS = 60

TOO_MANY_CELLS = f"A file may have at most {MAX_ROWS:,} rows and {MAX_CELLS:,} cells, counting the empty ones between."
