"""An installation run as its users run it: the `closeout` command in processes of its own.

On the production stack it gets its own database and Redis prefix, and a separate `closeout worker`.
"""

import json
import os
import shutil
import subprocess
import sys
import uuid
from datetime import UTC, datetime
from email import message_from_bytes, policy
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import psycopg
import pytest

from tests.support.services import free_port, kill_family
from tests.support.waiting import until

ROOT = Path(__file__).parents[2]


class Installation:
    def __init__(self, folder, *, database_url=None, redis_url=None, copy_of=None):
        """`copy_of` is a seeded installation that is not running, whose data and keys this one starts with."""
        folder.mkdir(exist_ok=True)
        self.folder, self.data, self.port, self.processes = folder, folder / "data", free_port(), []
        self.url, self.name = f"http://127.0.0.1:{self.port}", f"test_closeout_{uuid.uuid4().hex[:12]}"
        self.command = [sys.executable, "-m", "tests.support.clocked"]
        self.database_url, self.redis_url, self.cwd = database_url, redis_url, ROOT
        self.env = {k: v for k, v in os.environ.items() if not k.startswith(("DJANGO_", "DATABASE_URL", "REDIS_URL"))}
        self.env |= {
            "CLOSEOUT_DATA_DIR": str(self.data),
            "CLOSEOUT_URL": self.url,
            "CLOSEOUT_REDIS_PREFIX": self.name,
            "TEST_CLOCK_FILE": str(folder / "clock"),
        }
        if redis_url:
            self.env["REDIS_URL"] = redis_url
        if database_url:
            self._administer(f"CREATE DATABASE {self.name}" + (f" TEMPLATE {copy_of.name}" if copy_of else ""))
            if copy_of:  # or a crash would wind the copy's sequences back to the template's
                self._administer("CHECKPOINT")
            self.env["DATABASE_URL"] = urlsplit(database_url)._replace(path=f"/{self.name}").geturl()
        if copy_of:
            shutil.copytree(copy_of.data, self.data)
            self.demo = copy_of.demo

    def seed(self, *, bidders, whole_demo=False):
        """An open auction, without serving it. `demo` then has its id, and each person's token and cookie."""
        self.script("seeded", bidders, self.folder / "demo.json", *["whole"] * whole_demo)
        self.demo = json.loads((self.folder / "demo.json").read_text())

    def script(self, name, *args):
        command = [sys.executable, "-m", f"tests.support.{name}", *map(str, args)]
        return subprocess.run(command, env=self.env, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout

    def set_clock(self, instant, *, running=False):
        text = f"{(instant - datetime.now(UTC)).total_seconds():+f}" if running else instant.isoformat()
        (self.folder / "next").write_text(text)
        (self.folder / "next").replace(self.folder / "clock")

    def run(self, *args, status=0):
        done = subprocess.run(
            [*self.command, *map(str, args)], env=self.env, cwd=self.cwd, capture_output=True, text=True, timeout=300
        )
        assert (done.returncode, "Traceback" in done.stderr) == (status, False), done.stderr
        return done.stderr if status else done.stdout

    def spawn(self, *args):
        with open(self.folder / "log", "a") as log:
            process = subprocess.Popen(
                [*self.command, *map(str, args)], env=self.env, cwd=self.cwd, stdout=log, stderr=log
            )
        self.processes.append(process)
        return process

    def start(self, command="serve", *args, worker=True):
        server = self.spawn(command, "--port", self.port, *args)

        def ready():
            assert server.poll() is None, self.log
            return httpx.get(f"{self.url}/healthz", trust_env=False).status_code == 200

        until(ready, ignoring=httpx.TransportError, seconds=120)
        if self.redis_url and worker and command == "serve":
            self.spawn("worker")
        return server

    def kill(self):
        """Without warning, as a power cut would."""
        for process in self.processes:
            kill_family(process)

    def clients(self, *usernames):
        tokens = self.run("token", *usernames).split()
        return [
            httpx.Client(base_url=self.url, headers={"Authorization": f"Token {token}"}, trust_env=False, timeout=60)
            for token in tokens
        ]

    @property
    def log(self):
        return (self.folder / "log").read_text()

    def mails(self, to):
        found = (message_from_bytes(path.read_bytes(), policy=policy.default) for path in self.data.glob("mail/*.eml"))
        return [mail for mail in found if mail["To"] == to]

    def remove(self):
        self.kill()
        if self.database_url:
            self._administer(f"DROP DATABASE {self.name} WITH (FORCE)")

    def _administer(self, statement):
        with psycopg.connect(self.database_url, autocommit=True) as server:
            server.execute(statement)


@pytest.fixture
def installation(tmp_path):
    made = Installation(tmp_path, database_url=os.environ.get("DATABASE_URL"), redis_url=os.environ.get("REDIS_URL"))
    yield made
    made.remove()
    assert not made.processes or "Traceback" not in made.log, made.log
