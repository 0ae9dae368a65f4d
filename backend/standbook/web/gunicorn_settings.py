"""For `gunicorn --config python:standbook.web.gunicorn_settings`. WEB_CONCURRENCY sets the number of processes."""

import os

# Each thread keeps a database connection. This takes 32 of PostgreSQL's 100, and leaves the rest to the workers.
_MOST_BY_DEFAULT = 8


def _processes() -> int:
    if not (given := os.environ.get("WEB_CONCURRENCY", "").strip()):
        return min(os.cpu_count() or 1, _MOST_BY_DEFAULT)
    if not given.isdecimal() or not int(given):
        raise SystemExit(f"WEB_CONCURRENCY must be a whole number of processes, 1 or more, and not {given!r}.")
    return int(given)


wsgi_app = "standbook.web.wsgi:application"
workers = _processes()
threads = 4
timeout = 120
# Longer than a proxy keeps an idle connection, or a request could be sent just as this end closes it.
keepalive = 130
logconfig_dict = {
    "formatters": {"json": {"()": "standbook.web.common.logs.JsonFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    # Its access log has whole addresses, and an invitation's holds a secret. Standbook logs each request's route.
    "loggers": {"gunicorn.error": {"level": "INFO", "propagate": True}, "gunicorn.access": {"level": "ERROR"}},
}
