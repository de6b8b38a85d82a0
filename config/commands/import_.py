"""Load a table."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from cases.layouts import PORTFOLIO
from config import files, flags
from core.errors import Refused
from core.rules import money
from core.tables import MAX_BYTES, Layout, Options, Row, read_table
from members.layouts import ACTIVITY, CONTRIBUTIONS, MEMBERS

LAYOUTS = {layout.name: layout for layout in (MEMBERS, ACTIVITY, CONTRIBUTIONS, PORTFOLIO)}


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)
    parser.add_argument("kind", metavar="KIND")
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--dry-run", action="store_true", help="print the rows as read, without a database")
    parser.add_argument("--currency", help="for --dry-run: the clearing currency (default: EUR)")
    parser.add_argument("--decimal", choices=("point", "comma"), help="where numbers can be read two ways")
    parser.add_argument("--dates", choices=("dmy", "mdy"), help="where dates can be read two ways")
    parser.add_argument("--sheet", help="where a workbook has several that fit")


def run(args: Namespace) -> None:
    if args.kind not in LAYOUTS:
        raise Refused(f"{args.kind!r} is not a kind of table. Use one of {', '.join(LAYOUTS)}.")
    data, options = files.read(args.file, limit=MAX_BYTES), Options(args.decimal, args.dates, args.sheet)
    if args.dry_run:
        _print_rows(data, LAYOUTS[args.kind], (args.currency or "EUR").upper(), options)
        return
    from config import storage

    storage.open_installation()
    from core.models import Book
    from members.imports import KINDS
    from members.services import importing

    if args.kind not in KINDS:
        raise Refused(f"A {args.kind} belongs to a case, so it is uploaded there. Here it can be checked: --dry-run.")
    name, kind = Path(args.file).name, KINDS[args.kind]
    rows = importing.run(actor=None, book=Book.real(), kind=kind, name=name, data=data, options=options)
    print(f"Imported {rows:,} rows of {args.kind}.")


def _print_rows(data: bytes, layout: Layout, currency: str, options: Options) -> None:
    money.decimals(currency)
    reading = read_table(data, layout, currency=currency, options=options)
    if reading.faults:
        raise Refused("\n".join(map(str, reading.faults)))

    def written(row: Row) -> dict[str, object]:
        own = row.values.get("currency") or currency
        amounts = {c.name for c in layout.columns if c.type == "amount" and row[c.name] is not None}
        return {name: money.plain(value, own) if name in amounts else value for name, value in row.values.items()}

    print(json.dumps({"rows": [written(row) for row in reading.rows]}, indent=1, default=str))
