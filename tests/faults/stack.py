"""The production stack on loopback, with a handle on every part."""

import tempfile
from contextlib import ExitStack, contextmanager
from email import message_from_bytes, policy
from pathlib import Path

import psycopg
from aiosmtpd.controller import Controller

from tests.support.installation import Installation
from tests.support.services import Postgres, Redis, children, free_port
from tests.support.waiting import until

WEB_PROCESSES, WORKERS = 2, 2


class MailServer:
    def __init__(self):
        self.port, self.taken, self.controller = free_port(), [], None

    async def handle_DATA(self, server, session, envelope):
        mail = message_from_bytes(envelope.content, policy=policy.default)
        self.taken.append((mail["To"], " ".join(mail["Subject"].split())))
        return "250 OK"

    def start(self):
        self.controller = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=30)
        self.controller.start()

    def stop(self):
        if self.controller:
            self.controller.stop()
            self.controller = None


class Stack:
    """One copy of the seeded demo, served by `closeout serve --processes 2` and two of `closeout worker`."""

    def __init__(self, postgres, redis, seeded, folder):
        self.postgres, self.redis, self.mail = postgres, redis, MailServer()
        self.site = Installation(folder, database_url=postgres.url, redis_url=redis.url, copy_of=seeded)
        self.site.env |= {"EMAIL_URL": f"smtp://127.0.0.1:{self.mail.port}", "CLOSEOUT_LOG_FORMAT": "json"}
        self.site.env["CLOSEOUT_IDLE_MINUTES"] = "720"  # the clock jumps to the expiry
        self.auction = self.site.demo["auction"]
        self.mailed_before = self.sql("SELECT id FROM core_notice WHERE mailed_at IS NOT NULL")

    def __enter__(self):
        with ExitStack() as undo:
            undo.push(self)
            self.mail.start()
            # As after an upgrade: all start at once, and each finds a migration to make.
            self.sql("DROP TABLE operations_spell")
            self.sql("DELETE FROM django_migrations WHERE app = 'operations'")
            self.workers = [self.site.spawn("worker") for _ in range(WORKERS)]
            self.start_web()
            until(lambda: self.site.log.count("The worker and beat are running.") == WORKERS)
            undo.pop_all()
        return self

    def __exit__(self, *error):
        self.site.kill()
        self.mail.stop()
        if not any(error):
            self.site.remove()

    def start_web(self):
        self.web = self.site.start("serve", "--processes", WEB_PROCESSES, worker=False)

    def web_processes(self):
        return until(lambda: len(found := children(self.web)) == WEB_PROCESSES and found)

    def sql(self, statement, *values):
        with psycopg.connect(self.site.env["DATABASE_URL"], autocommit=True) as connection:
            cursor = connection.execute(statement, values)
            return cursor.fetchall() if cursor.description else None


@contextmanager
def stacks(*, bidders):
    """Yield a function that makes a fresh stack. All share one PostgreSQL and one Redis, in turn."""
    with tempfile.TemporaryDirectory(prefix="closeout-faults-") as folder, Postgres() as postgres, Redis() as redis:
        seeded = Installation(Path(folder) / "seeded", database_url=postgres.url)
        seeded.seed(bidders=bidders)
        yield lambda: Stack(postgres, redis, seeded, Path(tempfile.mkdtemp(dir=folder)))
