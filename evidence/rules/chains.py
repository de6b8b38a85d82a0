"""Checking an exported audit chain."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from core.rules.chain import link_hash

Document = dict[str, Any]


def faults(log: Document) -> Iterator[str]:
    previous = ""
    for number, entry in enumerate(log["entries"], 1):
        facts = {name: entry[name] for name in ("actor", "action", "detail")}
        at = datetime.fromisoformat(entry["at"])
        if entry["number"] != number or entry["hash"] != link_hash(
            chain=log["chain"], number=number, at=at, previous=previous, **facts
        ):
            yield f"Audit entry {number} is changed, missing or out of place."
            return
        previous = entry["hash"]


def entries(log: Document, *actions: str) -> list[Document]:
    return [entry for entry in log["entries"] if entry["action"] in actions]


def digests(log: Document, *actions: str) -> list[str]:
    """What these actions vouched for, in order."""
    return [entry["detail"]["sha256"] for entry in entries(log, *actions)]
