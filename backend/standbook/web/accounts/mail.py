"""E-mail that a request sends. A mail server's refusal never fails the request."""

import logging
from concurrent.futures import ThreadPoolExecutor

from django.conf import settings
from django.core.mail import EmailMessage

log = logging.getLogger(__name__)
_senders = ThreadPoolExecutor(4, "mail")


def deliver(message: EmailMessage) -> bool:
    """Whether a mail server took it. With none, it is printed where the server runs."""
    try:
        message.send()
    except Exception:  # Each backend fails in its own way.
        log.exception("An e-mail could not be sent: %s", message.subject)
        return False
    return bool(settings.HAS_MAIL)


def deliver_unseen(message: EmailMessage) -> None:
    """For one that only an account gets. The reply must not show, even by its delay, that there was one to send."""
    if settings.HAS_MAIL:
        _senders.submit(deliver, message)
    else:
        deliver(message)
