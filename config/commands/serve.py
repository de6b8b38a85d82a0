"""Serve an installation."""

from argparse import ArgumentParser, Namespace

from django.conf import settings

from config import flags, server, storage


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)
    parser.add_argument("--port", type=flags.whole(1, 65535), default=8000)
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")


def run(args: Namespace) -> None:
    listener = server.claim(args.host, args.port)
    storage.open_installation()
    greeting = f"Closeout is at {settings.PUBLIC_URL}"
    if settings.REDIS_URL:
        greeting += "\nRun `closeout worker` too: it keeps the timetable and sends the mail."
    server.serve(listener, with_worker=not settings.REDIS_URL, last_step=lambda: greeting)
