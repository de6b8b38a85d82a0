"""Saying where a stored document departs from what it should be."""

from collections.abc import Iterator
from itertools import islice

from core.errors import Refused
from evidence.calc import KINDS

MOST = 20
"""Differences told of for one calculation."""


def recomputed(kind: str, given: object, output: object) -> Iterator[str]:
    try:
        yield from islice(differences(output, KINDS[kind](given), ""), MOST)
    except Refused as refusal:
        yield f"the rules refuse its input: {refusal}"


def differences(stored: object, right: object, path: str) -> Iterator[str]:
    if stored == right:
        return
    if isinstance(stored, dict) and isinstance(right, dict):
        for key in sorted(stored.keys() | right.keys()):
            yield from differences(stored.get(key), right.get(key), f"{path}.{key}".lstrip("."))
    elif isinstance(stored, list) and isinstance(right, list) and len(stored) == len(right):
        for index, (own, other) in enumerate(zip(stored, right, strict=True)):
            yield from differences(own, other, f"{path}[{index}]")
    else:
        yield f"{path} is {str(stored)[:200]}, but should be {str(right)[:200]}"
