from argparse import Namespace

from django.conf import settings

from config import server, storage


def run(args: Namespace) -> None:
    listener = server.claim(args.host, args.port)
    storage.open_installation()
    greeting = f"Closeout is at {settings.PUBLIC_URL}"
    if settings.REDIS_URL:
        greeting += "\nRun `closeout worker` too: it keeps the timetable and sends the mail."
    server.serve(listener, with_worker=not settings.REDIS_URL, last_step=lambda: greeting)
