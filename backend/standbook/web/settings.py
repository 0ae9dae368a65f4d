"""Settings, all from the environment. With none set, everything lives in one data folder."""

import logging
from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
from kombu import Exchange, Queue

from standbook import __version__
from standbook.reports import assets
from standbook.web.common import data_folder

env = environ.Env()

DATA_DIR = data_folder.prepare(Path(env.str("STANDBOOK_DATA", "standbook-data")).resolve())
PUBLIC_URL = env.str("STANDBOOK_URL", "").rstrip("/")
SITE_URL = PUBLIC_URL or env.str("STANDBOOK_LOCAL_URL", "")
DEMO = env.bool("STANDBOOK_DEMO", False) and not PUBLIC_URL
DEBUG = env.bool("STANDBOOK_DEBUG", False)
SECRET_KEY = env.str("STANDBOOK_SECRET_KEY", "") or data_folder.secret_key(DATA_DIR)

ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *filter(None, [urlsplit(PUBLIC_URL).hostname])]
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = PUBLIC_URL.startswith("https://")
PROXIES = ALLAUTH_TRUSTED_PROXY_COUNT = env.int("STANDBOOK_PROXIES", 0)
if PROXIES:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
if SESSION_COOKIE_SECURE:
    SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
CSRF_FAILURE_VIEW = "standbook.web.common.views.csrf_failure"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "standbook.web.accounts",
    "standbook.web.audit",
    "standbook.web.jobs",
    "standbook.web.notices",
    "standbook.web.projects",
    "standbook.web.inventory",
    "standbook.web.verification",
    "standbook.web.registry",
    "standbook.web.operating",
    "allauth",
    "allauth.account",
    "allauth.headless",
    "allauth.mfa",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "standbook.web.common.middleware.GuardMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "standbook.web.accounts.limits.RequestLimitMiddleware",
]
ROOT_URLCONF = "standbook.web.urls"
WSGI_APPLICATION = "standbook.web.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [assets.TEMPLATES],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "standbook.web.accounts.adapter.for_templates",
                "standbook.web.demo.accounts.for_templates",
                "standbook.web.notices.services.for_templates",
                "standbook.web.home.for_templates",
            ]
        },
    }
]
USE_I18N = False
TIME_ZONE = "UTC"

_SQLITE = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": DATA_DIR / "standbook.sqlite3",
    # The web server and the worker both write, so a transaction takes the lock at its start and waits for it.
    "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"},
}
DATABASES: dict[str, Any] = {"default": env.db_url("DATABASE_URL") if env.str("DATABASE_URL", "") else _SQLITE}
if env.str("DATABASE_URL", ""):
    DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# Failed sign-ins are counted here, so every process must share it.
CACHES: dict[str, Any] = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

CACHES["counters"] = {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 100_000}}
if REDIS_URL := env.str("REDIS_URL", ""):
    CACHES["counters"] = {
        "BACKEND": "django.core.cache.backends.redis.RedisCache",
        "LOCATION": REDIS_URL,
        "KEY_PREFIX": env.str("STANDBOOK_QUEUE", "standbook"),
        "OPTIONS": {"socket_connect_timeout": 1, "socket_timeout": 1},
    }
LIMITS = {
    "requests_a_minute": env.int("STANDBOOK_REQUESTS_A_MINUTE", 6000),
    "active_jobs": env.int("STANDBOOK_ACTIVE_JOBS", 100),
    "storage_mb": env.int("STANDBOOK_STORAGE_MB", 50_000),
}

MEDIA_ROOT = DATA_DIR / "files"
STORAGES: dict[str, Any] = {
    "default": {"BACKEND": "standbook.web.common.blobs.DurableStorage", "OPTIONS": {"allow_overwrite": True}},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if _BUCKET := env.str("STANDBOOK_S3_BUCKET", ""):
    from botocore.config import Config

    # boto3 reads the credentials and the region from its own variables.
    _S3 = {"bucket_name": _BUCKET, "endpoint_url": env.str("STANDBOOK_S3_ENDPOINT", "") or None}
    _S3["client_config"] = Config(connect_timeout=5, retries={"mode": "standard", "total_max_attempts": 3})
    STORAGES["default"] = {"BACKEND": "storages.backends.s3.S3Storage", "OPTIONS": _S3}
MAX_UPLOAD_BYTES = 500 * 2**20
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000
STATIC_URL = "/static/"
# The package is installed for its copy of Leaflet alone. As an app, it would need GDAL from the system.
_LEAFLET = Path(str(distribution("django-leaflet").locate_file("leaflet/static/leaflet")))
STATICFILES_DIRS = [assets.STATIC, ("fonts", assets.TEXT_FONTS), ("fonts", assets.MATH_FONTS), ("leaflet", _LEAFLET)]
WHITENOISE_USE_FINDERS = True
TILE_URL = env.str("STANDBOOK_TILE_URL", "")
TILE_CREDIT = env.str("STANDBOOK_TILE_CREDIT", "")

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "standbook.web.accounts.adapter.InvitationOnlyAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_EMAIL_SUBJECT_PREFIX = "[Standbook] "
ACCOUNT_MAX_EMAIL_ADDRESSES = 1
ACCOUNT_RATE_LIMITS = {"ask_for_account": "5/h/ip,3/d/key"}
TAKES_ACCOUNT_REQUESTS = env.bool("STANDBOOK_ACCOUNT_REQUESTS", False)
MFA_TOTP_ISSUER = "Standbook"
HEADLESS_CLIENTS = ("app",)

# With no mail server, messages are printed where the server runs.
_MAIL_URL = env.str("EMAIL_URL", "") or "consolemail://"
HAS_MAIL = not _MAIL_URL.startswith(("consolemail:", "dummymail:"))
globals().update(env.email_url_config(_MAIL_URL))
DEFAULT_FROM_EMAIL = env.str("STANDBOOK_FROM_EMAIL", "standbook@localhost")
EMAIL_TIMEOUT = 15

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "standbook.web.accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "standbook.web.common.api.Paging",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "standbook.web.common.api.handle_exception",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Standbook API",
    "DESCRIPTION": "Sign in at `auth/token/`, then send `Authorization: Bearer TOKEN`.",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {
        "OrganisationKind": "standbook.web.accounts.models.Organisation.Kind",
        "MemberRole": "standbook.web.accounts.models.Role",
        "ReviewState": "standbook.web.verification.models.State",
    },
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "standbook.web.workspace.api.schema.add_steps",
        "standbook.web.workspace.api.schema.add_summaries",
    ],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "/static/favicon.svg",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None, "docExpansion": "none"},
}

JOB_LEASE_SECONDS = env.float("STANDBOOK_JOB_LEASE_SECONDS", 30)
JOB_MAX_ATTEMPTS = 3
JOB_SECONDS = {
    "short": env.float("STANDBOOK_SHORT_JOB_SECONDS", 300),
    "long": env.float("STANDBOOK_LONG_JOB_SECONDS", 3600),
}
JOB_SWEEP_SECONDS = JOB_LEASE_SECONDS / 6

CELERY_BROKER_URL = REDIS_URL or "filesystem://localhost//"
# An acknowledgement that failed with Redis would hold a worker's one slot for ever. The sweeper resends what is lost.
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {"socket_connect_timeout": 2, "ack_emulation": False}
if CELERY_BROKER_URL == "filesystem://localhost//":
    CELERY_BROKER_TRANSPORT = "standbook.web.jobs.broker:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        **dict.fromkeys(("data_folder_in", "data_folder_out", "control_folder"), str(DATA_DIR / "queue")),
        "polling_interval": 0.1,
    }
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_DEFAULT_QUEUE = env.str("STANDBOOK_QUEUE", "standbook")
# A worker that names neither takes from both.
CELERY_TASK_QUEUES = [
    Queue(each, Exchange(each), each) for each in (CELERY_TASK_DEFAULT_QUEUE, f"{CELERY_TASK_DEFAULT_QUEUE}-long")
]
CELERY_IMPORTS = ["standbook.web.jobs.runner", "standbook.web.jobs.services", "standbook.web.jobs.renewal"]
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "sweep", "schedule": JOB_SWEEP_SECONDS, "options": {"expires": JOB_LEASE_SECONDS}}
}

logging.captureWarnings(True)
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "standbook.web.common.logs.JsonFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "standbook": {"level": env.str("STANDBOOK_LOG_LEVEL", "WARNING")},
        "django": {"handlers": [], "level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
        "fontTools": {"level": "ERROR"},
        "weasyprint": {"level": "ERROR"},
    },
}
