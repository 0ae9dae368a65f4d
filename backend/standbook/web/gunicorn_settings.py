"""For `gunicorn --config python:standbook.web.gunicorn_settings`. WEB_CONCURRENCY sets the number of processes."""

import os

wsgi_app = "standbook.web.wsgi:application"
workers = int(os.environ.get("WEB_CONCURRENCY") or os.cpu_count() or 1)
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
