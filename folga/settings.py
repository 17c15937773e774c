"""The site's settings, read from the environment. Importing them creates nothing.

docs/configuration.md lists the variables.
"""

from pathlib import Path
from typing import Any

import environ

from folga import environment, security, settings_offline
from folga.data_folder import data_folder, secret_key

env = environ.Env()
DATA_DIR = data_folder()

SECRET_KEY = secret_key()
DEBUG = environment.switch("FOLGA_DEBUG", default=False)
SECRET_KEY_FALLBACKS = env.list("FOLGA_OLD_SECRET_KEYS", default=[])
_site_url = env.str("FOLGA_SITE_URL", default="")
ALLOWED_HOSTS = env.list("FOLGA_ALLOWED_HOSTS", default=[]) or security.default_hosts(_site_url)
CSRF_TRUSTED_ORIGINS = env.list("FOLGA_TRUSTED_ORIGINS", default=[])

FOLGA_OPERATOR_NAME = env.str("FOLGA_OPERATOR_NAME", default="")
FOLGA_OPERATOR_NIF = env.str("FOLGA_OPERATOR_NIF", default="")
FOLGA_OPERATOR_ADDRESS = env.str("FOLGA_OPERATOR_ADDRESS", default="")
FOLGA_SECOND_APPROVER = environment.switch("FOLGA_SECOND_APPROVER", default=True)
FOLGA_OPERATOR_LOGO = env.str("FOLGA_OPERATOR_LOGO", default="")
FOLGA_DATA_PROTECTION_OFFICER = env.str("FOLGA_DATA_PROTECTION_OFFICER", default="")
FOLGA_NATIONAL_MARKETS = environment.switch("FOLGA_NATIONAL_MARKETS", default=True)
FOLGA_MAP_TILES = env.str("FOLGA_MAP_TILES", default="")
FOLGA_MAP_CREDIT = env.str("FOLGA_MAP_CREDIT", default="")

INSTALLED_APPS = [
    *settings_offline.INSTALLED_APPS,
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "django_q",
    "django_tables2",
    "oauth2_provider",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "folga.logs.log_requests",
    "folga.probes.answer_probes",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "flex.uploads.middleware.guard_uploads",
    "django.middleware.common.CommonMiddleware",
    "folga.throttling.PageRateMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "folga.mfa.middleware.StaffMfaMiddleware",
]
ROOT_URLCONF = "folga.urls"
WSGI_APPLICATION = "folga.wsgi.application"

# Storage

_database: dict[str, Any] = environment.database("DATABASE_URL") or {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": str(DATA_DIR / "folga.sqlite3"),
}
if _database.get("ENGINE") == "django.db.backends.sqlite3":
    # The site and the worker both write. With SQLite's defaults they meet "database is locked".
    _database["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
        **_database.get("OPTIONS", {}),
    }
DATABASES = {"default": {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True, **_database}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Sign-in limits are counted in the cache, so every process must see the same one.
CACHES = {
    "default": environment.cache("CACHE_URL")
    or {
        "BACKEND": "folga.file_cache.FileCache",
        "LOCATION": DATA_DIR / "cache",
        "OPTIONS": {"MAX_ENTRIES": 10_000},
    }
}
MEDIA_ROOT = DATA_DIR / "uploads"
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700

# Pages

# A checkout keeps its templates in one folder; a wheel carries them inside the apps.
_checkout = Path(__file__).resolve().parent.parent
_in_checkout = (_checkout / "templates" / "flex").is_dir()
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_checkout / "templates", _checkout / "templates" / "site"] if _in_checkout else [],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
STATIC_URL = "/static/"
STATICFILES_DIRS = [("operator", folder) for folder in env.list("FOLGA_STATIC_DIR", default=[])]
STATICFILES_FINDERS = [
    "django.contrib.staticfiles.finders.FileSystemFinder",
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "flex.web.finders.LibraryFinder",
]
STATIC_ROOT = DATA_DIR / "static"
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "folga.static_files.Storage"},
}
WHITENOISE_USE_FINDERS = True

# Language and time

LANGUAGE_CODE = "pt-pt"
LANGUAGES = [("pt-pt", "Português"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"
USE_TZ = True
TIME_ZONE = settings_offline.TIME_ZONE

# Signing in

AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "flex:home"
ACCOUNT_ADAPTER = "folga.accounts.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*", "password2*"]
ACCOUNT_EMAIL_VERIFICATION = "mandatory"
ACCOUNT_LOGIN_ON_EMAIL_CONFIRMATION = True  # Only in the browser that signed up.
ACCOUNT_CHANGE_EMAIL = True
ACCOUNT_REAUTHENTICATION_REQUIRED = True
ACCOUNT_REAUTHENTICATION_METHODS = {"password", "mfa"}
ACCOUNT_EMAIL_NOTIFICATIONS = True
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_FORMS = {
    "login": "folga.account_forms.LoginForm",
    "signup": "folga.account_forms.SignupForm",
    "add_email": "folga.account_forms.AddEmailForm",
    "change_password": "folga.account_forms.ChangePasswordForm",
    "reset_password": "folga.account_forms.ResetPasswordForm",
    "reset_password_from_key": "folga.account_forms.ResetPasswordKeyForm",
    "reauthenticate": "folga.account_forms.ReauthenticateForm",
}
PASSWORD_RESET_TIMEOUT = 3 * 3600
FOLGA_ERASED_APPS = ["account", "mfa"]  # An erasure also takes allauth's addresses and secrets.
ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
ACCOUNT_SESSION_REMEMBER = False
FOLGA_STAFF_MFA = True
MFA_ADAPTER = "folga.mfa.adapter.MfaAdapter"
MFA_FORMS = {
    "authenticate": "folga.mfa.forms.AuthenticateForm",
    "reauthenticate": "folga.mfa.forms.ReauthenticateForm",
    "activate_totp": "folga.mfa.forms.ActivateForm",
}
MFA_TOTP_TOLERANCE = 1
MFA_RECOVERY_CODES_SHOW_ONCE = True
MFA_ALLOW_UNVERIFIED_EMAIL = True  # Lets an address be changed. Signing in needs a confirmed one.

# Security

_https = environment.switch("FOLGA_HTTPS", default=security.is_published(ALLOWED_HOSTS, _site_url))
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = _https
SECURE_HSTS_SECONDS = security.YEAR_SECONDS if _https else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _https
FOLGA_PROXY_COUNT = environment.number("FOLGA_PROXY_COUNT", default=int(_https))
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if FOLGA_PROXY_COUNT else None
REST_FRAMEWORK = {"NUM_PROXIES": FOLGA_PROXY_COUNT}
FOLGA_PAGE_RATE = environment.rate("FOLGA_PAGE_RATE", default="1200/minute")
CONTENT_SECURITY_POLICY = security.content_policy(FOLGA_OPERATOR_LOGO, FOLGA_MAP_TILES)

# API

FOLGA_API_CLIENT_RATE = environment.rate("FOLGA_API_CLIENT_RATE", default="1200/minute")
FOLGA_API_ADDRESS_RATE = environment.rate("FOLGA_API_ADDRESS_RATE", default="300/minute")
OAUTH2_PROVIDER = security.OAUTH2

# E-mail and webhooks

FOLGA_SITE_URL = env.str("FOLGA_SITE_URL", default="") or "http://127.0.0.1:8000"
DEFAULT_FROM_EMAIL = env.str("FOLGA_EMAIL_FROM", default="") or "Folga <folga@localhost>"
EMAIL_BACKEND = "flex.notifications.backends.QueueBackend"
EMAIL_FILE_PATH = DATA_DIR / "mail"
EMAIL_TIMEOUT = 20
FOLGA_EMAIL_BACKEND = "flex.notifications.backends.FolderBackend"
if _mail := environment.mail_server("EMAIL_URL"):
    FOLGA_EMAIL_BACKEND = _mail.pop("EMAIL_BACKEND")
    vars().update({name: value for name, value in _mail.items() if value})
FOLGA_WEBHOOK_NETWORKS = env.list("FOLGA_WEBHOOK_NETWORKS", default=[])

# Jobs

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", default="")
FOLGA_CELERY_APP = "folga.celery.app"
FOLGA_JOB_TIMEOUT = environment.number("FOLGA_JOB_TIMEOUT", default=4 * 3600, least=1)
FOLGA_SETTLEMENT_BATCH = max(1, environment.number("FOLGA_SETTLEMENT_BATCH", default=200))
FOLGA_QUEUE = env.str("FOLGA_QUEUE", default="") or "folga"
FOLGA_URGENT_QUEUE = f"{FOLGA_QUEUE}-urgent"
Q_CLUSTER: dict[str, Any] = {
    "name": FOLGA_QUEUE,
    "ALT_CLUSTERS": {FOLGA_URGENT_QUEUE: {}},
    "orm": "default",
    "workers": 2,
    "poll": 1,
    "timeout": FOLGA_JOB_TIMEOUT,
    "retry": FOLGA_JOB_TIMEOUT + 60,
    "ack_failures": True,  # flex.jobs makes the further attempts.
    "catch_up": False,
    "scheduler": not CELERY_BROKER_URL,
}

# Operations

FOLGA_RUN_HOURS = environment.number("FOLGA_RUN_HOURS", default=3)
FOLGA_METRICS_TOKEN = env.str("FOLGA_METRICS_TOKEN", default="")
FOLGA_METER_FOLDER = env.str("FOLGA_METER_FOLDER", default="")
FOLGA_METER_FOLDER_QUIET = environment.number("FOLGA_METER_FOLDER_QUIET", default=120)
FOLGA_METER_FOLDER_OPTIONS = environment.pairs("FOLGA_METER_FOLDER_OPTIONS")
FOLGA_METER_SOURCES = env.list("FOLGA_METER_SOURCES", default=[])
FOLGA_NOTIFICATION_CHANNELS = env.list("FOLGA_NOTIFICATION_CHANNELS", default=[])
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"lines": {"()": "folga.logs.Formatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "lines"}},
    "root": {
        "handlers": ["stderr"],
        "level": environment.log_level("FOLGA_LOG_LEVEL", default="WARNING"),
    },
    "loggers": {
        "django": {"handlers": [], "level": "NOTSET"},
        # At INFO these would each add a line for every job.
        "celery.beat": {"level": "WARNING"},
        "celery.worker.strategy": {"level": "WARNING"},
    },
}
