"""Carries pushes to the sockets: straight to this process's, or through Redis to those of every web process."""

import atexit
import json
import logging
import threading
import time
from collections.abc import Callable, Iterable
from functools import cache

import redis
from channels.layers import get_channel_layer
from django.conf import settings
from redis.backoff import NoBackoff
from redis.retry import Retry

from core.layer import Message

logger = logging.getLogger(__name__)

MERGE_SECONDS = 0.05
RETRY_SECONDS = 0.5
PATIENCE_SECONDS = 3


@cache
def client() -> redis.Redis:
    """It never reconnects by itself, since that would hide a gap."""
    return redis.Redis.from_url(
        settings.REDIS_URL,
        socket_timeout=PATIENCE_SECONDS,
        socket_connect_timeout=PATIENCE_SECONDS,
        retry=Retry(NoBackoff(), 0, supported_errors=()),
    )


def _channel() -> str:
    return f"{settings.REDIS_PREFIX}:live"


class Outbox:
    """Pushes leave on a thread of their own, so a Redis that is down delays no bid. They wait until it is back.

    The first goes at once. Equal ones that follow close on it are merged, which also bounds what can pile up.
    """

    def __init__(self) -> None:
        self.waiting: dict[tuple[str, str], None] = {}
        self.changed = threading.Condition()
        self.sending = False
        self.thread: threading.Thread | None = None

    def put(self, topics: Iterable[str], message: Message) -> None:
        text = json.dumps(message)
        with self.changed:
            for topic in topics:
                self.waiting.pop((topic, text), None)
                self.waiting[topic, text] = None
            if self.thread is None:
                self.thread = threading.Thread(target=self._run, name="outbox", daemon=True)
                self.thread.start()
                atexit.register(self.flush)
            self.changed.notify_all()

    def flush(self) -> None:
        """Give the last pushes of a command a moment to leave."""
        with self.changed:
            self.changed.wait_for(lambda: not self.waiting and not self.sending, timeout=1)

    def _run(self) -> None:
        while True:
            with self.changed:
                self.changed.wait_for(lambda: self.waiting)
                batch, self.waiting, self.sending = self.waiting, {}, True
            sent = self._send(list(batch))
            with self.changed:
                if not sent:
                    self.waiting = {push: None for push in batch if push not in self.waiting} | self.waiting
                self.sending = False
                self.changed.notify_all()
            time.sleep(MERGE_SECONDS if sent else RETRY_SECONDS)

    def _send(self, batch: list[tuple[str, str]]) -> bool:
        if not settings.REDIS_URL:
            _deliver(batch)
            return True
        try:
            client().publish(_channel(), json.dumps(batch))
        except redis.RedisError as error:
            logger.info("Live updates are waiting for Redis: %s", error)
            return False
        return True


outbox = Outbox()


def listen(on_link: Callable[[bool], None]) -> None:
    """Pass on what arrives through Redis, for ever. `on_link` hears whenever the link is made or lost."""
    linked = None
    while True:
        try:
            with client().pubsub() as subscription:
                subscription.subscribe(_channel())
                asked = False
                while (heard := subscription.get_message(timeout=PATIENCE_SECONDS)) or not asked:
                    if asked := heard is None:
                        subscription.ping()  # a Redis that hangs closes no connection
                    elif heard["type"] == "subscribe":
                        on_link(linked := True)
                    elif heard["type"] == "message":
                        _deliver(json.loads(heard["data"]))
            cause = "it does not answer"
        except (redis.RedisError, OSError, ValueError) as error:
            cause = str(error)
        if linked is not False:
            logger.warning("Live updates are offline until Redis is back: %s", cause)
            on_link(linked := False)
        time.sleep(RETRY_SECONDS)


def _deliver(batch: Iterable[tuple[str, str]]) -> None:
    get_channel_layer().deliver([(topic, json.loads(text)) for topic, text in batch])
