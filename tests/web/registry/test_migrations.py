"""What the first release stored, and would now store otherwise."""

from importlib import import_module

from django.apps import apps

from standbook.web.registry import balances
from standbook.web.registry.models import Listing, Transaction
from standbook.web.registry.services import deciding, undoing


def test_the_last_registered_plan_is_found_and_an_undone_period_opens_again(world, monkeypatch):
    listing = world.credits(10, 20).batch.listing
    first = listing.plan
    world.edit(listing.project, {"reversibility:buffer_pct.value": 20})
    amended = world.registered(listing.project).plan
    world.edit(listing.project, {"reversibility:buffer_pct.value": 0})
    deciding.reject(world.registry, world.case(listing.project), reason="Too thin")
    with monkeypatch.context() as then:
        then.setattr(undoing, "_reopen", lambda *arguments: None)
        undoing.undo(world.registry, Transaction.objects.get(), reason="Made up")
    Listing.objects.update(plan=first)

    import_module("standbook.web.registry.migrations.0005_plans_and_undone_periods").fill(apps, None)
    listing.refresh_from_db()
    assert (listing.plan, str(listing.verified_until)) == (amended, "2006-12-31")
    assert (listing.accounted.count(), balances.totals_of(listing)) == (0, balances.Totals())
