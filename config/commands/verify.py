"""Check an evidence bundle or a receipt, without a database. Exit status 1 if anything is wrong."""

from argparse import ArgumentParser, Namespace

from config import files
from core.errors import Refused
from evidence.rules.archive import MAX_BYTES
from evidence.rules.verify import verify


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="BUNDLE", help="a bundle, or a single receipt")
    parser.add_argument("--key", action="append", metavar="FINGERPRINT", help="who must have signed it; repeatable")
    parser.add_argument("--receipt", metavar="FILE", help="a receipt whose bid must be in the bundle")


def run(args: Namespace) -> int:
    data = files.read(args.file, limit=MAX_BYTES)
    if len(data) > MAX_BYTES:
        raise Refused(f"{args.file} is over the limit of {MAX_BYTES // 2**20} MB.")
    receipt = args.receipt and files.read(args.receipt, limit=MAX_BYTES)
    report = verify(data, keys=args.key and [key.strip().lower() for key in args.key], receipt=receipt)
    lines = [*report.facts, *(f"WRONG: {fault}" for fault in report.faults)]
    if report.faults:
        lines.append("It does not verify.")
    else:
        lines.append("It verifies." + ("" if args.key else " Compare the signing key with the clearing house's own."))
    # The file's text is a stranger's: no control character of it reaches the terminal.
    print(*("".join(each if each.isprintable() else "?" for each in line) for line in lines), sep="\n")
    return 1 if report.faults else 0
