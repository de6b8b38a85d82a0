"""A test that needs a program which pip cannot install is left out, and said to be. Under CI that is a failure."""

import os
from collections import Counter

import pytest


def leave_out(why):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(why)


def pytest_terminal_summary(terminalreporter):
    reasons = Counter(each.longrepr[2].removeprefix("Skipped: ") for each in terminalreporter.stats.get("skipped", []))
    for why, count in reasons.items():
        terminalreporter.write_line(f"Left out {count} of the tests: {why}.")
