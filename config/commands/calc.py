"""Apply a rule to a JSON file, without a database."""

import json
from argparse import ArgumentParser, Namespace

from config import files
from core.rules.document import MAX_BYTES
from evidence.calc import calculate


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument("kind", metavar="KIND")
    parser.add_argument("file", metavar="FILE", help="or - for standard input")


def run(args: Namespace) -> None:
    print(json.dumps(calculate(args.kind, files.read(args.file, limit=MAX_BYTES)), indent=1))
