"""Celery, on Redis or in memory. A worker here always has its own beat: the sweeps are safe to run twice."""

import os
import threading
import uuid
from typing import Any

import django
from celery import Celery
from celery.beat import Service
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
django.setup(set_prefix=False)

# Without Celery's Django fix-up, which closes database connections that `core.sweeps` looks after.
app = Celery("closeout", broker=settings.REDIS_URL or "memory://localhost/", fixups=[])
app.set_default()
app.conf.update(
    task_default_queue=settings.REDIS_PREFIX,
    task_ignore_result=True,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
)
if not settings.REDIS_URL:
    # The in-memory transport is polled, and with a prefetch limit it stalls for seconds between tasks.
    app.conf.update(broker_transport_options={"polling_interval": 0.1}, worker_prefetch_multiplier=0)
app.autodiscover_tasks(settings.INSTALLED_APPS, force=True)
app.conf.beat_schedule = {
    name: {"task": name, "schedule": task.sweep_every, "options": {"expires": task.sweep_every + 10}}
    for name, task in app.tasks.items()
    if hasattr(task, "sweep_every")
}


def start() -> tuple[Any, Service]:
    """Run a real worker and beat on threads of this process."""
    worker = app.WorkController(
        hostname=f"closeout-{uuid.uuid4().hex[:8]}",
        pool_cls="threads",
        concurrency=len(app.conf.beat_schedule) + 1,  # however many sweeps are slow, the timetable has a thread
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    )
    beat = Service(app, max_interval=1, scheduler_cls="celery.beat:Scheduler")
    threading.Thread(target=worker.start, name="worker", daemon=True).start()
    threading.Thread(target=beat.start, name="beat", daemon=True).start()
    return worker, beat
