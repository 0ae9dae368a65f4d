"""What an authenticator app shows."""

import time

from allauth.mfa.totp.internal import auth as totp

from tests.live import wait_for

STEP_SECONDS = 30


def authenticator_code(secret):
    """A code lapses with its step, so one is taken only while half of that is left."""
    wait_for(lambda: time.time() % STEP_SECONDS < STEP_SECONDS / 2)
    return totp.format_hotp_value(totp.hotp_value(secret, int(time.time()) // STEP_SECONDS))
