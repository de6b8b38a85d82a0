"""Play a whole default with simulated bidders, and write its report and evidence bundle."""

import os
import sys
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from config import files, flags, storage
from core.errors import Refused
from drills.rules import scenario


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--data-dir", metavar="DIR", help="keep the drill in this installation (default: keep nothing)")
    parser.add_argument("--out", required=True, metavar="DIR", help="for report.pdf and evidence.zip")
    parser.add_argument("--members", type=flags.whole(2, scenario.MAX_MEMBERS), metavar="N", help="that survive")
    parser.add_argument("--seed", type=flags.whole(0, 10**9), default=1, metavar="S")
    parser.add_argument("--scenario", default="swaps", help="swaps, equity, bonds, porting, two-defaults, or a file")


def run(args: Namespace) -> None:
    out = Path(args.out)
    with ExitStack() as cleanup:
        if not (os.environ.get("CLOSEOUT_DATA_DIR") or os.environ.get("DATABASE_URL")):
            os.environ["CLOSEOUT_DATA_DIR"] = cleanup.enter_context(TemporaryDirectory(prefix="closeout-drill-"))
        try:
            out.mkdir(parents=True, exist_ok=True)
            for name, content in _play(args).items():
                (out / name).write_bytes(content)
                print(out / name)
        except OSError as error:
            raise Refused(f"{out} cannot be written: {error.strerror}.") from None


def _play(args: Namespace) -> dict[str, bytes]:
    installed = storage.prepare()
    from django.db import transaction

    from auctions.models import SEALED, Auction
    from core import clock
    from core.models import Book, House
    from drills import demo, library, report, simulated
    from drills.services import starting, unattended
    from evidence import bundle

    if args.scenario in library.READY:
        source = library.ready(args.scenario)
    elif args.scenario != "-" and not Path(args.scenario).exists():
        raise Refused(f"{args.scenario} is neither a file nor a ready scenario: {', '.join(library.READY)}.")
    else:
        source = scenario.decode(files.read(args.scenario, limit=scenario.MAX_BYTES))
    running = Auction.objects.filter(state__in=SEALED, case__book__is_drill=False)
    if installed and not House.get().is_demo and running.exists():
        raise Refused("A real auction is running here, and the drill could hold up its bids. Leave out --data-dir.")
    with transaction.atomic():
        if not installed:
            demo.install()
        officer = simulated.staff(Book.real()).officer
        drill = unattended.play(
            actor=officer,
            setup=starting.Setup(source=source, seed=args.seed, members=args.members),
            start=clock.now().replace(microsecond=0) - timedelta(days=2),
            progress=lambda line: print(line, file=sys.stderr, flush=True),
        )
    written = {"report.pdf": report.as_pdf(officer, drill, "Drill report", report.for_staff(officer, drill))}
    for number, case in enumerate(drill.book.cases.order_by("declared_at"), 1):
        written["evidence.zip" if number == 1 else f"evidence-{number}.zip"] = bundle.export(actor=officer, case=case)
    return written
