"""The `closeout` command, with its clock held at the instant in the file TEST_CLOCK_FILE, if that exists."""

import os
import sys
from datetime import datetime
from pathlib import Path

from config.cli import main
from core import clock

real_time, file = clock.system_time, Path(os.environ["TEST_CLOCK_FILE"])
clock.system_time = lambda: datetime.fromisoformat(file.read_text()) if file.exists() else real_time()
sys.exit(main())
