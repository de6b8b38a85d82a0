"""The faults. Each is a context: the fault strikes on the way in, and is mended on the way out."""

import os
import signal
import subprocess
import time
from contextlib import contextmanager, suppress

import redis
from celery import Celery

from tests.support.services import children, kill_family

SWEEPS = ("auctions.tasks.advance_auctions", "core.tasks.mail_notices")
FROZEN_SECONDS = 3.5


@contextmanager
def kill_web_process(stack, random):
    with suppress(ProcessLookupError):
        os.kill(random.choice(stack.web_processes()), signal.SIGKILL)
    yield  # its supervisor replaces it


@contextmanager
def kill_web_host(stack, random):
    kill_family(stack.web)
    yield
    stack.start_web()


@contextmanager
def kill_worker(stack, random):
    index = random.randrange(len(stack.workers))
    kill_family(stack.workers[index])
    yield
    stack.workers[index] = stack.site.spawn("worker")


@contextmanager
def kill_postgres(stack, random):
    kill_family(stack.postgres.process)
    yield
    stack.postgres.start()


@contextmanager
def cut_connections(stack, random):
    others = "datname = current_database() AND pid <> pg_backend_pid()"
    stack.sql(f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE {others}")
    yield


@contextmanager
def fill_disk(stack, random):
    """PostgreSQL may write no byte to any file, which it treats as it does a full disk."""
    server = stack.postgres.process

    def limit(pid):
        return subprocess.run(["prlimit", "--fsize=0", f"--pid={pid}"], user=stack.postgres.user, capture_output=True)

    limit(server.pid).check_returncode()  # the parent first, so that every new child inherits it
    for pid in children(server):
        limit(pid)
    yield
    kill_family(server)
    stack.postgres.start()


@contextmanager
def kill_redis(stack, random):
    kill_family(stack.redis.process)
    yield
    stack.redis.start()


@contextmanager
def empty_redis(stack, random):
    with redis.Redis.from_url(stack.redis.url) as client:
        client.flushall()
    yield


@contextmanager
def repeat_tasks(stack, random):
    with Celery(broker=stack.redis.url, set_as_current=False, fixups=[]) as sender:
        for name in SWEEPS * 4:
            sender.send_task(name, queue=stack.site.name, task_id=f"twice-{name}")
    yield


@contextmanager
def stop_mail(stack, random):
    stack.mail.stop()
    yield
    time.sleep(1)  # long enough for one of the workers to try
    stack.mail.start()


@contextmanager
def _frozen(pid):
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
        time.sleep(FROZEN_SECONDS)
    finally:
        os.kill(pid, signal.SIGCONT)


def freeze_web_process(stack, random):
    return _frozen(random.choice(stack.web_processes()))


def freeze_redis(stack, random):
    return _frozen(stack.redis.process.pid)


QUICK = (
    *(kill_web_process, kill_worker, kill_postgres, cut_connections, fill_disk),
    *(kill_redis, empty_redis, repeat_tasks, stop_mail),
)
SLOW = (kill_web_host, freeze_web_process, freeze_redis)
BIDDING_GOES_ON = (kill_web_process, kill_worker, kill_redis, empty_redis, repeat_tasks, stop_mail, freeze_redis)
OUTAGES = (kill_web_host, kill_postgres)
