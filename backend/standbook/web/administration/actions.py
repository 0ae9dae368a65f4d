"""An administrator's limits for one organisation."""

from standbook.web.accounts.models import Organisation, User
from standbook.web.actions.action import action
from standbook.web.actions.fields import Count
from standbook.web.common.api import Plain


def _limit(label: str) -> Count:
    return Count(label, default=None, allow_null=True, max_value=10**9)


class Limits(Plain):
    requests_a_minute = _limit("Requests a minute")
    active_jobs = _limit("Jobs waiting or running")
    storage_mb = _limit("Storage for uploads, in MB")


def _why_not(user: User, organisation: Organisation) -> str:
    return "" if user.is_administrator else "Only an administrator of this site can set limits."


@action("Set the limits", Limits, _why_not, "The limits are set.", initial=lambda organisation: organisation.limits)
def set_limits(user: User, organisation: Organisation, **limits: int | None) -> None:
    """A blank takes the installation's own limit."""
    organisation.limits = {name: each for name, each in limits.items() if each}
    organisation.save(update_fields=["limits"])
