"""Serve an installation."""

from argparse import ArgumentParser, Namespace

from django.conf import settings
from django.db import connection

from config import flags, server, storage
from core.errors import Refused


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)
    parser.add_argument("--port", type=flags.whole(1, 65535), default=8000)
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
    parser.add_argument(
        "--processes",
        type=flags.whole(1, 64),
        default=1,
        metavar="N",
        help="on PostgreSQL and Redis: one for each core",
    )


def run(args: Namespace) -> None:
    listener = server.claim(args.host, args.port)
    storage.open_installation()
    if args.processes > 1 and not (settings.REDIS_URL and connection.vendor == "postgresql"):
        raise Refused("Several processes need PostgreSQL and Redis. Set DATABASE_URL and REDIS_URL.")
    greeting = f"Closeout is at {settings.PUBLIC_URL}"
    if settings.REDIS_URL:
        greeting += "\nRun `closeout worker` too: it keeps the timetable and sends the mail."
    server.serve(listener, with_worker=not settings.REDIS_URL, last_step=lambda: greeting, processes=args.processes)
