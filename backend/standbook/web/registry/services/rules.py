"""What the registry sets."""

from datetime import date, timedelta
from typing import Any

from rest_framework import serializers

from standbook.web.accounts.models import Organisation, User
from standbook.web.actions.action import Action, action
from standbook.web.actions.fields import Amount, Count, Nothing
from standbook.web.common.api import Plain
from standbook.web.common.errors import NotNow, RefusalError
from standbook.web.registry.models import Batch, CommitmentPeriod
from standbook.web.registry.permissions import as_independent_staff
from standbook.web.verification.models import Policy


class Rules:
    def __str__(self) -> str:
        return "The registry's rules"

    def get_absolute_url(self) -> str:
        return "/rules/"

    def refresh_from_db(self) -> None:
        """They are read each time that they are asked for."""


def _as_staff(user: User, rules: Rules) -> str:
    """The rules bind every developer and every verification body, so nobody of theirs sets them."""
    kinds = (Organisation.Kind.DEVELOPER, Organisation.Kind.VERIFIER)
    return as_independent_staff(user, *Organisation.objects.filter(memberships__user=user, kind__in=kinds))


class Setting(Plain):
    materiality_pct = Amount(label="Materiality, in % of the net")
    verification_years = Count("Years between verifications", max_value=50)
    grace_months = Count("Months allowed to report and verify", min_value=0, max_value=120)


@action("Change the rules", Setting, _as_staff, "The rules are changed.", initial=lambda rules: vars(Policy.current()))
def change(user: User, rules: Rules, **settings: Any) -> None:
    """A review keeps the materiality that it began with."""
    if not 0 < settings["materiality_pct"] <= 100:
        raise RefusalError("Materiality is more than 0 %, and at most 100 %.")
    Policy.objects.update_or_create(pk=1, defaults=settings)


class Days(Plain):
    first_day = serializers.DateField(label="First day")
    last_day = serializers.DateField(label="Last day")


def _next_first_day(rules: Rules) -> dict[str, date]:
    last = CommitmentPeriod.objects.last()
    return {"first_day": last.last_day + timedelta(1)} if last else {}


@action("Add a commitment period", Days, _as_staff, "The commitment period is added.", initial=_next_first_day)
def add_commitment_period(user: User, rules: Rules, *, first_day: date, last_day: date) -> None:
    """A tCER expires at the end of the period after the one in which it is issued."""
    if first_day != (due := _next_first_day(rules).get("first_day", first_day)):
        raise RefusalError(f"It has to begin on {due}, the day after the last one ends.")
    if not first_day < last_day < date.max:
        raise RefusalError("It has to end after it begins.")
    CommitmentPeriod.objects.create(first_day=first_day, last_day=last_day)


def _why_not_remove(user: User, rules: Rules) -> str:
    last = CommitmentPeriod.objects.last()
    is_free = last and not Batch.objects.filter(unit_type="tCER", expires_on__gte=last.last_day).exists()
    return _as_staff(user, rules) or NotNow("" if is_free else "There is none, or tCERs already expire by it.")


@action("Remove the last commitment period", Nothing, _why_not_remove, "The commitment period is removed.")
def remove_commitment_period(user: User, rules: Rules) -> None:
    """For one that was entered wrongly."""
    CommitmentPeriod.objects.filter(first_day=CommitmentPeriod.objects.latest("first_day").first_day).delete()


ACTIONS: list[Action[Rules]] = [change, add_commitment_period, remove_commitment_period]
