"""A PostgreSQL and a Redis of our own, on loopback.

`python -m tests.support.services COMMAND...` runs a command with DATABASE_URL and REDIS_URL set to them.
"""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import psycopg
import redis

from tests.support.missing import leave_out
from tests.support.waiting import until


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def children(process):
    """The ids of the processes that one of ours has started."""
    with suppress(FileNotFoundError):
        return [int(pid) for pid in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()]
    return []


def kill_family(process):
    """Kill one of our processes and its children at one stroke, as a power cut would."""
    if process.poll() is None:
        process.send_signal(signal.SIGSTOP)  # or it could replace a child meanwhile
        for pid in children(process):
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        process.kill()
    process.wait()


def postgres_program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return str(debian[-1]) if debian else name


def require_servers():
    if sys.platform != "linux" or not all(map(shutil.which, (postgres_program("initdb"), "redis-server"))):
        leave_out("they start their own PostgreSQL and Redis, on Linux, and those are not installed")


class Postgres:
    def __init__(self, *options):
        self.folder, self.port, self.options = tempfile.mkdtemp(prefix="closeout-postgres-"), free_port(), options
        self.url = f"postgres://postgres@127.0.0.1:{self.port}/postgres"
        self.user = "postgres" if os.geteuid() == 0 else None  # PostgreSQL will not run as root
        if self.user:
            shutil.chown(self.folder, self.user)
        command = [postgres_program("initdb"), "-A", "trust", "-U", "postgres", "-E", "UTF8", "--no-sync", self.folder]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def start(self):
        settings = ("listen_addresses=127.0.0.1", "unix_socket_directories=", "max_connections=300", *self.options)
        command = [postgres_program("postgres"), "-D", self.folder, "-p", str(self.port)]
        command += [part for setting in settings for part in ("-c", setting)]
        self.process = None

        def answers():
            # After a kill, it refuses to start until the last of the old processes has gone.
            if self.process is None or self.process.poll() is not None:
                self.process = subprocess.Popen(command, user=self.user, cwd=self.folder, stderr=subprocess.DEVNULL)
            return psycopg.connect(self.url).close() or True

        until(answers, ignoring=psycopg.OperationalError)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.process.send_signal(3)  # immediate shutdown
        self.process.wait()
        shutil.rmtree(self.folder)


class Redis:
    def __init__(self):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        until(lambda: redis.Redis.from_url(self.url).ping(), ignoring=redis.ConnectionError)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()


if __name__ == "__main__":
    with Postgres("fsync=off") as postgres, Redis() as cache:
        status = subprocess.call(sys.argv[1:], env=os.environ | {"DATABASE_URL": postgres.url, "REDIS_URL": cache.url})
    sys.exit(status)
