"""The `closeout` command, with its clock set by the file TEST_CLOCK_FILE, if that exists.

An instant holds the clock there. A number of seconds with a sign lets it run, so far from the real time.
"""

import os
import sys
from datetime import datetime, timedelta
from pathlib import Path

from config.cli import main
from core import clock

real_time, file = clock.system_time, Path(os.environ["TEST_CLOCK_FILE"])


def set_time():
    if not file.exists():
        return real_time()
    text = file.read_text()
    return real_time() + timedelta(seconds=float(text)) if text[0] in "+-" else datetime.fromisoformat(text)


clock.system_time = set_time
sys.exit(main())
