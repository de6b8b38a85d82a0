"""`python -m benchmarks [NAME...]` runs each `bench_NAME.figures()` in a fresh process, and writes `results.json`."""

import json
import os
import platform
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

from benchmarks.measuring import Figure

FOLDER = Path(__file__).parent


def measure(name: str) -> list[Figure]:
    return list(import_module(f"benchmarks.bench_{name}").figures())


def main(names: list[str]) -> int:
    results = {}
    for name in names or sorted(path.stem.removeprefix("bench_") for path in FOLDER.glob("bench_*.py")):
        print(name, flush=True)
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            figures = process.submit(import_module("benchmarks.__main__").measure, name).result()
        for figure in figures:
            bounds = (("at most", figure.at_most), ("at least", figure.at_least))
            bound = "".join(f" ({word} {limit:g})" for word, limit in bounds if limit is not None)
            verdict = "ok  " if figure.holds else "MISS"
            print(f"  {verdict} {figure.name}: {figure.value:.4g} {figure.unit}{bound}. {figure.detail}", flush=True)
        results[name] = [asdict(figure) | {"holds": figure.holds} for figure in figures]
    machine = {"cores": os.cpu_count(), "platform": platform.platform(), "python": platform.python_version()}
    (FOLDER / "results.json").write_text(json.dumps({"machine": machine, "results": results}, indent=1))
    return 0 if all(figure["holds"] for figures in results.values() for figure in figures) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
