"""`closeout calc`: the rules that the pages use, as JSON in and JSON out, without Django or a database."""

from collections.abc import Callable
from typing import Any

from core.errors import Refused
from core.offers import offered
from core.rules.document import load

KINDS: dict[str, Callable[[object], dict[str, Any]]] = {
    kind: rule for found in offered("calc", "CALCULATIONS", below="evidence").values() for kind, rule in found.items()
}


def calculate(kind: str, data: bytes) -> dict[str, Any]:
    """The output for the contents of an input file. Whatever is wrong with them raises `Refused`."""
    if kind not in KINDS:
        raise Refused(f"{kind!r} is not a kind of calculation. Use one of {', '.join(KINDS)}.")
    return KINDS[kind](load(data))
