"""Tell open pages that something changed. A push is only a prompt: a page that misses one fetches again."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction

from core.relay import outbox

STAFF = "staff"
PROCESSES = "processes"


def firm_topic(firm_id: object) -> str:
    return f"firm.{firm_id}"


def person_topic(person_id: object) -> str:
    return f"person.{person_id}"


def changed(*topics: str, **content: Any) -> None:
    """On commit, prompt the sockets on these topics. All of them may see `content`."""
    _on_commit(topics, {"type": "changed", "content": content})


def recheck(*topics: str) -> None:
    """On commit, make the sockets on these topics prove their access again, or close."""
    _on_commit([access_topic(topic) for topic in topics], {"type": "recheck"})


def reconnect_all() -> None:
    """Make every socket start afresh, because a push may have been lost."""
    outbox.put([PROCESSES], {"type": "reconnect"})


def access_topic(topic: str) -> str:
    return f"access.{topic}"


def _on_commit(topics: Sequence[str], message: dict[str, Any]) -> None:
    transaction.on_commit(lambda: outbox.put(topics, message), robust=True)
