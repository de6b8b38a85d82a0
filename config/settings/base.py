"""Storage, mail and pages. Without DATABASE_URL and REDIS_URL this is the embedded stack."""

from pathlib import Path
from typing import Any

import django_stubs_ext
import environ
from django.core.exceptions import ImproperlyConfigured

from core.offers import APPS

django_stubs_ext.monkeypatch()
env = environ.Env()

# A wheel carries the templates and assets inside this package; a checkout has them beside it.
_package = Path(__file__).resolve().parent.parent
ASSETS_DIR = _package if (_package / "templates").is_dir() else _package.parent

DATA_DIR = Path(env.str("CLOSEOUT_DATA_DIR", "closeout-data")).resolve()
SQLITE_FILE = DATA_DIR / "closeout.sqlite3"
KEYS_FILE = Path(env.str("CLOSEOUT_KEYS_FILE", str(DATA_DIR / "keys.json")))
PUBLIC_URL = env.str("CLOSEOUT_URL", "http://127.0.0.1:8000").rstrip("/")
REDIS_URL = env.str("REDIS_URL", "")
# Tells apart installations that share one Redis, whose pub/sub ignores the database number.
REDIS_PREFIX = env.str("CLOSEOUT_REDIS_PREFIX", "closeout")
EMAIL_URL = env.str("EMAIL_URL", "")
METRICS_TOKEN = env.str("CLOSEOUT_METRICS_TOKEN", "")
# Whose X-Forwarded-For and X-Forwarded-Proto are believed. No header has a say in a bid's stamp.
TRUSTED_PROXIES = env.str("CLOSEOUT_TRUSTED_PROXIES", "127.0.0.1")

DEBUG = False
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000

INSTALLED_APPS = [
    *reversed(APPS),
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "django_otp",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
ROOT_URLCONF = "config.urls"
FORM_RENDERER = "core.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["core.templatetags.closeout", "django.templatetags.static"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "desk.frame.frame",
            ],
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
# The assets are few, so they are served from where they are installed and there is nothing to collect.
WHITENOISE_USE_FINDERS = True

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATABASES: dict[str, Any] = {"default": env.db_url_config(env.str("DATABASE_URL", "") or "sqlite://")}
_database = DATABASES["default"]
if _database["ENGINE"].endswith("sqlite3"):
    if not env.str("DATABASE_URL", ""):
        _database["NAME"] = SQLITE_FILE
    _database["CONN_MAX_AGE"] = None
    _database["OPTIONS"] = {
        # SQLite has no row locks: a transaction takes the one write lock as it begins.
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;",
    }
else:
    _database["CONN_HEALTH_CHECKS"] = True
    _database["OPTIONS"] = {
        "connect_timeout": 5,
        "tcp_user_timeout": 10_000,  # or a database host that vanished would hold a thread for a quarter of an hour
        **_database.get("OPTIONS", {}),
        # A short `reconnect_timeout` keeps the pauses between attempts short, however long the database was away.
        "pool": {"min_size": 1, "max_size": 20, "timeout": 10, "reconnect_timeout": 3},
    }

LANGUAGE_CODE = "en-gb"
USE_I18N = False
TIME_ZONE = "UTC"

DEFAULT_FROM_EMAIL = env.str("CLOSEOUT_MAIL_FROM", "closeout@localhost")
EMAIL_TIMEOUT = 10
if EMAIL_URL:
    vars().update(env.email_url_config(EMAIL_URL))
else:
    EMAIL_BACKEND = "core.mail.FolderBackend"

CHANNEL_LAYERS = {"default": {"BACKEND": "core.layer.Layer"}}


def _one_of(name: str, *choices: str) -> str:
    """The first is the default."""
    value = env.str(name, "").lower() or choices[0]
    if value not in choices:
        raise ImproperlyConfigured(f"{name} must be one of {', '.join(choices)}.")
    return value


_level = _one_of("CLOSEOUT_LOG_LEVEL", "warning", "error", "info", "debug").upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"},
        "json": {"()": "config.logs.JsonFormatter"},
    },
    "handlers": {
        "console": {"class": "logging.StreamHandler", "formatter": _one_of("CLOSEOUT_LOG_FORMAT", "plain", "json")}
    },
    "root": {"handlers": ["console"], "level": _level},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        # Below a warning, these write lines every second, or whole addresses and messages.
        **{name: {"level": "WARNING"} for name in ("celery", "kombu", "psycopg", "uvicorn", "urllib3")},
    },
}
