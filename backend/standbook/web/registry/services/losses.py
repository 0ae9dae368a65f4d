"""One record for each loss, whoever tells of it, which stays open until an inventory has measured it."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet
from rest_framework import serializers

from standbook.monitoring.pages.period import PeriodPage
from standbook.monitoring.period_pages import period_sheets
from standbook.questions.entries import Table, in_words
from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import why_cannot_work
from standbook.web.actions.action import action
from standbook.web.actions.fields import Count, Prose, Reason
from standbook.web.common.api import Plain
from standbook.web.common.errors import NotNow, RefusalError
from standbook.web.projects.models import Project
from standbook.web.registry.models import Issuance, Listing, Reversal
from standbook.web.registry.permissions import as_independent_staff, as_staff
from standbook.web.registry.services.expiry import today
from standbook.web.registry.services.telling import tell_members, tell_staff
from standbook.web.verification.at_the_registry import Loss
from standbook.web.verification.models import Submission
from standbook.web.verification.services import frozen
from standbook.web.verification.services.reworking import reworked

State = Reversal.State


def measured_until(submission: Submission) -> date:
    stocks = reworked(submission).stocks
    return stocks.measured_on if stocks else submission.last_day


def losses_around(project: Project, first_day: date | None, last_day: date | None) -> QuerySet[Reversal]:
    """Those within the days, and any others that await verification."""
    within = Q(occurred_on__range=(first_day, last_day)) if first_day and last_day else Q(pk=None)
    losses = Reversal.objects.filter(listing__project=project, is_derived=False).exclude(kind=Reversal.Kind.LEAVING)
    return losses.filter(within | Q(state=State.REPORTED))


def as_told(losses: QuerySet[Reversal]) -> list[Loss]:
    return [Loss(each.occurred_on, each.description, each.estimate, each.get_state_display()) for each in losses]


def losses_for(submission: Submission) -> list[Loss]:
    return as_told(losses_around(submission.run.project, submission.first_day, submission.last_day))


def _event_tables(submission: Submission) -> Iterator[Table[Any]]:
    period = submission.run.period
    for sheet in period_sheets(frozen.draft_of(submission), period):
        if sheet.scope.members[0].value == period and isinstance(sheet.page, PeriodPage) and not sheet.why_not_needed:
            yield from (each for each in sheet.page.events if not (each.hidden or each.is_blank))


def days_of_events(submission: Submission) -> set[date]:
    """On which the period's pages record a harvest, a burn or a disturbance."""
    return {day for table in _event_tables(submission) for day in table.cells("day")}


def has_harvest(submission: Submission) -> bool:
    return any(table.field.name == "harvests" for table in _event_tables(submission))


def _tell_of(user: User, loss: Reversal) -> None:
    for tell in (tell_staff, tell_members):
        tell(user, loss.listing.proponent, f"{loss} is reported.", loss.get_absolute_url())


def record_disturbances(user: User, listing: Listing, submission: Submission) -> None:
    """One that the period's pages record is a reported loss. A loss of the same day is taken to be the same."""
    for table in (each for each in _event_tables(submission) if each.field.name == "disturbances"):
        for row in table.rows:
            if not listing.reversals.filter(occurred_on=row.day, is_derived=False).exists():
                description = f"{in_words(row.cause)}, on {in_words(row.area_ha)} ha. {row.description}"
                _tell_of(user, listing.reversals.create(occurred_on=row.day, description=description))


class Reporting(Plain):
    occurred_on = serializers.DateField(label="Date of the loss")
    description = Prose("What happened", "The cause, the land affected, and what is being done.")
    estimate = Count("Estimated loss, in t CO₂e", default=None, allow_null=True)


def _why_not_report(user: User, listing: Listing) -> str:
    reason = as_staff(user) and why_cannot_work(user, listing.proponent)
    return reason or NotNow("The project is closed." if listing.status == Listing.Status.CLOSED else "")


@action("Report a loss", Reporting, _why_not_report, "The loss is reported.")
def report_loss(user: User, listing: Listing, **loss: Any) -> Reversal:
    """Its date and estimate are public. Its tonnes are settled by the first verified inventory after it."""
    last = listing.last_accounted
    measured = min(listing.verified_until, measured_until(last)) if last else listing.verified_until
    if not measured < loss["occurred_on"] <= today():
        raise RefusalError(
            f"The date has to be after {measured}, up to which all is accounted for, and not in the future."
        )
    _tell_of(user, reversal := listing.reversals.create(**loss))
    return reversal


def _why_not_dismiss(user: User, loss: Reversal) -> str:
    why = "Only a loss that awaits verification can be set aside."
    return as_independent_staff(user, loss.listing.proponent) or NotNow(why * (loss.state != State.REPORTED))


@action("Set the report aside", Reason, _why_not_dismiss, "The report is set aside.")
def dismiss(user: User, loss: Reversal, *, reason: str) -> None:
    """For a loss that was reported in error, or twice. It holds nothing up any more, but the verifier and those who
    decide its period still see it."""
    loss.state = State.DISMISSED
    loss.save(update_fields=["state"])
    tell_members(user, loss.listing.proponent, f"{loss} is set aside: {reason}", loss.get_absolute_url())


def _shares(tonnes: int, estimates: Sequence[int | None]) -> list[int]:
    """By the estimates. Losses that have none share what those leave, and the largest takes the rounding."""
    estimated, unknown = sum(filter(None, estimates)), estimates.count(None)
    known = min(tonnes, estimated) if unknown else tonnes
    shares = [known * each // estimated if each else (tonnes - known) // unknown for each in estimates]
    shares[shares.index(max(shares))] += tonnes - sum(shares)
    return shares


def verify_losses(issuance: Issuance, shortfall: int) -> None:
    """The closing inventory settles every loss before it, and brings out one that nobody reported.

    One that fails its checks settles them only if it shows all that they were estimated at.
    """
    listing = issuance.listing
    measured = measured_until(issuance.case.review.latest)
    losses = list(listing.reversals.filter(state=State.REPORTED, occurred_on__lte=measured))
    description = "It was found at verification, and had not been reported."
    estimated = sum(each.estimate or math.inf for each in losses)
    if losses and issuance.case.may_hide_loss and estimated > -issuance.net_tco2e:
        losses, description = [], "It is what a period that failed its checks showed. What was reported stays open."
    if shortfall and not losses:
        losses = [Reversal(listing=listing, occurred_on=issuance.last_day, description=description, is_derived=True)]
    for loss, tonnes in zip(
        losses, _shares(shortfall, [each.estimate for each in losses]) if losses else (), strict=True
    ):
        loss.state, loss.issuance, loss.tonnes = State.VERIFIED if tonnes else State.ABSORBED, issuance, tonnes
        loss.save()
