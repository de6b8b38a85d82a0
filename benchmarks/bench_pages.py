"""Every page at ten times the usual size: 1,000 members and 100,000 trades beside 100 and 10,000, in 10 segments."""

import json
import subprocess
import sys
from collections.abc import Iterator

from benchmarks import stacks
from benchmarks.measuring import Figure
from benchmarks.stacks import Stack

USUAL, GROWTH = 100, 10


def figures() -> Iterator[Figure]:
    for stack in stacks.both():
        usual, large = _visit(stack, USUAL), _visit(stack, GROWTH * USUAL)
        pages = [page for page in usual if page in large]
        more = [f"{page} ({usual[page][0]} to {large[page][0]})" for page in pages if large[page][0] > usual[page][0]]
        detail = "; ".join(more) or f"Of {len(pages)} pages."
        yield Figure(f"{stack.name}: pages with more queries at ten times the size", len(more), "", 0, detail=detail)
        worst = max(pages, key=lambda page: large[page][1] / usual[page][1])
        slowest = max(pages, key=lambda page: large[page][1])
        detail = " ".join(
            f"{word}: {page}, {1000 * usual[page][1]:.0f} ms to {1000 * large[page][1]:.0f} ms."
            for word, page in (("Worst", worst), ("Slowest", slowest))
        )
        growth = large[worst][1] / usual[worst][1]
        yield Figure(f"{stack.name}: the worst growth in a page's time", growth, "times", GROWTH, detail=detail)


def _visit(stack: Stack, members: int) -> dict[str, list[float]]:
    site, command = stack.site(), [sys.executable, "-m", "benchmarks.visiting", str(members)]
    return json.loads(subprocess.run(command, env=site.env, stdout=subprocess.PIPE, check=True).stdout)
