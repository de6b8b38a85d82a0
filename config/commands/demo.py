"""Serve a demo with invented firms."""

from argparse import ArgumentParser, Namespace
from datetime import timedelta

from django.conf import settings
from django.db import transaction

from config import flags, server, storage
from core.errors import Refused


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)
    parser.add_argument("--port", type=flags.whole(1, 65535), default=8000)
    parser.add_argument(
        "--window", type=flags.whole(1, 10**7), default=3600, metavar="SECONDS", help="until the expiry"
    )
    parser.add_argument("--bidders", type=flags.whole(1, 10_000), default=8, metavar="N")


def run(args: Namespace) -> None:
    listener = server.claim("127.0.0.1", args.port)
    used = storage.prepare()
    from core.models import House
    from drills import demo

    if used and not House.get().is_demo:
        raise Refused("This is a real installation. Use `closeout serve`, or give the demo another --data-dir.")

    def seed() -> str:
        kept = f"\nKept the data in {settings.DATA_DIR}. For a fresh demo, delete it or give another --data-dir."
        if not used:
            # All or nothing, so that an interrupted start leaves no half of a demo.
            with transaction.atomic():
                demo.seed(bidders=args.bidders, window=timedelta(seconds=args.window))
        return (
            f"Closeout demo, with invented firms: {settings.PUBLIC_URL}\n"
            f"  Users:    {demo.usernames()}\n"
            f"  Password: {demo.PASSWORD}{kept if used else ''}"
        )

    server.serve(listener, with_worker=True, last_step=seed)
