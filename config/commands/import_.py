"""Load a table."""

import json
import sys
from argparse import ArgumentParser, Namespace
from decimal import Decimal
from pathlib import Path

from config import files, flags
from core.errors import Refused
from core.offers import offered
from core.rules import money
from core.tables import MAX_BYTES, Layout, Options, Reading, Row, read_table

LAYOUTS = {layout.name: layout for layouts in offered("layouts", "LAYOUTS").values() for layout in layouts}


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)
    parser.add_argument("kind", metavar="KIND", help=", ".join(LAYOUTS))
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
        raise Refused(f"A table of {args.kind} is sent on its own page or API route. Here it is checked: --dry-run.")
    name, kind, book = Path(args.file).name, KINDS[args.kind], Book.real()
    reading = importing.read(book=book, kind=kind, data=data, options=options)
    report = importing.save(actor=None, book=book, kind=kind, name=name, data=data, reading=reading)
    _refuse_faults(report.reading, "Nothing was imported.")
    for warning in report.reading.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    print(f"Imported {report.rows:,} rows of {args.kind}.")


def _refuse_faults(reading: Reading, *opening: str) -> None:
    if reading.faults:
        ways = (" or ".join(f"--{flag} {each}" for each, _ in choices) for flag, choices in reading.choices.items())
        raise Refused("\n".join([*opening, *map(str, reading.faults), *(f"To choose, add {way}." for way in ways)]))


def _print_rows(data: bytes, layout: Layout, currency: str, options: Options) -> None:
    money.decimals(currency)
    reading = read_table(data, layout, currency=currency, options=options)
    _refuse_faults(reading)

    def written(row: Row) -> dict[str, object]:
        own = row.values.get("currency") or currency
        amounts = {c.name for c in layout.columns if c.type == "amount" and row[c.name] is not None}
        values = {name: f"{value:f}" if isinstance(value, Decimal) else value for name, value in row.values.items()}
        return (
            values
            | {name: money.plain(row[name], own) for name in amounts}
            | ({"extra": row.extra} if row.extra else {})
        )

    print(json.dumps({"rows": [written(row) for row in reading.rows]}, indent=1, default=str))
