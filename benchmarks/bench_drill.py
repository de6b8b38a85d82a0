"""`closeout drill`, whole and with its start-up. A drill of 10 members shows how much of that is fixed."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

from benchmarks.measuring import Figure


def _run(members: int) -> tuple[float, float]:
    """Seconds, and the peak of resident megabytes."""
    env = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "CLOSEOUT_DATA_DIR")}
    with tempfile.TemporaryDirectory() as out:
        command, start = (
            [sys.executable, "-m", "config", "drill", f"--members={members}", "--out", out],
            time.monotonic(),
        )
        process = subprocess.Popen(command, env=env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise RuntimeError(f"The drill of {members} members failed.")
    return time.monotonic() - start, usage.ru_maxrss / 1024


def figures() -> Iterator[Figure]:
    base, usual, hundred, thousand = map(_run, (10, 40, 100, 1000))
    yield Figure("A drill of 40 members", usual[0], "s", at_most=30)
    for index, (name, unit) in enumerate((("time", "s"), ("memory", "MB"))):
        detail = ", ".join(f"{run[index]:.1f} {unit}" for run in (base, hundred, thousand)) + " at 10, 100 and 1,000"
        yield Figure(f"Ten times the members: {name}", thousand[index] / hundred[index], "times", 10, detail=detail)
