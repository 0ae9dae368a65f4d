"""Gives each project the plan that was last registered, and opens again the periods whose issuance was undone."""

from datetime import timedelta
from typing import Any

from django.db import migrations


def _register_plans(apps: Any) -> None:
    approved = apps.get_model("registry", "Case").objects.filter(state="approved", review__period="")
    for listing in apps.get_model("registry", "Listing").objects.all():
        case = approved.filter(review__project=listing.project_id).latest("created_at")
        listing.plan = case.review.submissions.latest("revision")
        listing.save(update_fields=["plan"])


def _reopen_undone_periods(apps: Any) -> None:
    """Not where a later period has issued the tonnes again or paid for a reversal, since that stays on the ledger."""
    annulments, cases, entries, reversals, transactions = (
        apps.get_model("registry", name).objects for name in ("Annulment", "Case", "Entry", "Reversal", "Transaction")
    )
    for undoing in transactions.filter(undoes__action="issuance").order_by("number"):
        issuance = undoing.entries.all()[0].batch.issuance
        periods = list(issuance.listing.issuances.filter(first_day__gte=issuance.first_day, annulment=None))
        issued = entries.filter(
            batch__issuance__in=periods, transaction__action="issuance", transaction__undone_by=None
        )
        paid = transactions.filter(reversal__issuance__in=periods, undone_by=None)
        if issuance not in periods or issued.exists() or paid.exists():
            continue
        for each in periods:
            annulments.create(issuance=each, transaction=undoing)
        cases.filter(issuance__in=periods).update(state="undone")
        measured = reversals.filter(issuance__in=periods)
        measured.filter(is_derived=True).update(state="dismissed", issuance=None, tonnes=0)
        measured.update(state="reported", issuance=None, tonnes=0, kind="")
        issuance.listing.verified_until = issuance.first_day - timedelta(1)
        issuance.listing.save(update_fields=["verified_until"])


def fill(apps: Any, schema_editor: Any) -> None:
    found = "It was found at verification, and had not been reported."
    apps.get_model("registry", "Reversal").objects.filter(description=found).update(is_derived=True)
    _register_plans(apps)
    _reopen_undone_periods(apps)


class Migration(migrations.Migration):
    dependencies = [("registry", "0004_registered_plans")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
