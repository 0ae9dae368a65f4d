"""Log lines as JSON. They hold no header, query, body or secret part of an address."""

import json
import logging
import re
from datetime import UTC, datetime

_FIELDS = ("method", "route", "status", "ms", "user", "job", "kind")
_SECRETS = (
    (re.compile(r"(://[^/\s:@]*:)[^@\s]+@"), r"\1***@"),
    (re.compile(r"(/invitations/|/password/reset/key/)[^/\s]+"), r"\1***"),
    (re.compile(r"(?i)\b(bearer |password=|signature=|credential=)[^\s&]+"), r"\1***"),
)


def without_secrets(text: str) -> str:
    for pattern, replacement in _SECRETS:
        text = pattern.sub(replacement, text)
    return text


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": without_secrets(record.getMessage()),
            **{name: getattr(record, name) for name in _FIELDS if hasattr(record, name)},
        }
        if record.exc_info:
            line["exception"] = without_secrets(self.formatException(record.exc_info))
        return json.dumps(line, default=str)
