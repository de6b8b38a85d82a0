from django.conf import settings

from core import clock, live
from core.sweeps import sweep
from operations import heartbeat


@sweep(every=2)
def worker_heartbeat() -> None:
    heartbeat.WORKER.beat(at=clock.now(), answered_until=clock.now())
    # A process that died may have taken pushes with it. On its own, it took the sockets too.
    if settings.REDIS_URL and heartbeat.close_silent_spells():
        live.reconnect_all()
