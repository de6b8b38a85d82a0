"""Who gets in, and what a browser may do."""

import secrets
from urllib.parse import urlsplit

from csp.constants import NONE, SELF
from django.core.exceptions import ImproperlyConfigured

from config.settings.base import KEYS_FILE, PUBLIC_URL, env
from core.keyring import Keyring

# Before `closeout init` there are no keys, and nothing to protect with them.
SECRET_KEY = Keyring.load(KEYS_FILE).secret if KEYS_FILE.exists() else secrets.token_urlsafe(50)
ALLOWED_HOSTS = [urlsplit(PUBLIC_URL).hostname or "", "127.0.0.1", "localhost"]
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
CSRF_FAILURE_VIEW = "core.error_pages.csrf_failure"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = PUBLIC_URL.startswith("https:")
SECURE_HSTS_SECONDS = 365 * 86400 if SESSION_COOKIE_SECURE else 0
SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = SESSION_COOKIE_SECURE
# TLS ends at a proxy. A client that forges this header only spares itself the redirect.
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if SESSION_COOKIE_SECURE else None
SECURE_REDIRECT_EXEMPT = [r"^(healthz|readyz|metrics)$"]
SESSION_COOKIE_AGE = 12 * 3600

_idle = env.str("CLOSEOUT_IDLE_MINUTES", "30")
if not (_idle.isascii() and _idle.isdigit() and 5 <= int(_idle) <= 720):
    raise ImproperlyConfigured("CLOSEOUT_IDLE_MINUTES is a whole number from 5 to 720.")
IDLE_MINUTES = int(_idle)

OIDC_ISSUER = env.str("CLOSEOUT_OIDC_ISSUER", "")
OIDC_CLIENT_ID = env.str("CLOSEOUT_OIDC_CLIENT_ID", "")
OIDC_CLIENT_SECRET = env.str("CLOSEOUT_OIDC_CLIENT_SECRET", "")
if OIDC_ISSUER and not (OIDC_ISSUER.startswith("https://") and OIDC_CLIENT_ID and OIDC_CLIENT_SECRET):
    raise ImproperlyConfigured(
        "Single sign-on needs an https CLOSEOUT_OIDC_ISSUER, CLOSEOUT_OIDC_CLIENT_ID and CLOSEOUT_OIDC_CLIENT_SECRET."
    )

MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {"default-src": [SELF], "base-uri": [NONE], "form-action": [SELF], "frame-ancestors": [NONE]}
}
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "members.middleware.Logins",
    "members.middleware.SignInRequired",
    "core.middleware.Pages",
]

AUTH_USER_MODEL = "members.Person"
AUTHENTICATION_BACKENDS = ["members.access.Backend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "members.access.NotTheDemoPassword"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "members:login"
LOGIN_REDIRECT_URL = "desk:home"
