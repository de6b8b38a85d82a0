"""The product's settings, with a data folder, database and Redis prefix of this test process's own."""

import atexit
import os
import shutil
import tempfile
import uuid
from pathlib import Path

from core import keyring

_folder, _name = Path(tempfile.mkdtemp(prefix="closeout-test-")), f"test_closeout_{uuid.uuid4().hex[:12]}"
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
keyring.create(_folder / "keys.json")
for _variable in [name for name in os.environ if name.startswith("CLOSEOUT_") and name != "CLOSEOUT_CHROMIUM"]:
    del os.environ[_variable]
os.environ.pop("EMAIL_URL", None)
os.environ.update(CLOSEOUT_DATA_DIR=str(_folder), CLOSEOUT_REDIS_PREFIX=_name)
# Playwright keeps an event loop in the test's thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

# A file, as in real use: threads cannot share SQLite in memory.
_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {"NAME": str(_folder / "test.sqlite3") if _sqlite else _name}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Tests move the clock by months under one login. Those of the timeout itself put the real figure back.
IDLE_MINUTES = 10 * 365 * 24 * 60
