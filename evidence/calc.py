"""`closeout calc`: the rules that the pages use, as JSON in and JSON out, without Django or a database."""

from collections.abc import Callable
from typing import Any

from auctions.rules.documents import read_auction, read_obligations, write_obligations, write_result
from auctions.rules.obligations import obligations
from auctions.rules.single_unit import decide
from core.errors import Refused
from core.rules.document import load
from waterfall.rules.allocation import allocate
from waterfall.rules.documents import read_waterfall, write_allocation

KINDS: dict[str, Callable[[object], dict[str, Any]]] = {
    "auction": lambda document: write_result(decide(read_auction(document))),
    "obligations": lambda document: write_obligations(obligations(*read_obligations(document))),
    "waterfall": lambda document: write_allocation(allocate(read_waterfall(document))),
}


def calculate(kind: str, data: bytes) -> dict[str, Any]:
    """The output for the contents of an input file. Whatever is wrong with them raises `Refused`."""
    if kind not in KINDS:
        raise Refused(f"{kind!r} is not a kind of calculation. Use one of {', '.join(KINDS)}.")
    return KINDS[kind](load(data))
