"""Each plantation has 9,900 tradable credits and 1,100 in the pool after its first year."""

from datetime import date

import pytest

from standbook.web.registry import balances
from standbook.web.registry.services import deciding, holding, losses, reversals, standing
from tests.web.world import client_of, post, read


def lost(world, held, kind):
    listing = held.batch.listing
    reversal = losses.report_loss(world.developer, listing, occurred_on=date(2008, 7, 1), description="Fire")
    assert post(world.registry, reversal, "classify", kind=kind, reason="Seen").status_code == 409
    world.issued(listing.project, "2008")
    reversals.classify(world.registry, reversal, kind=kind, reason="Seen")
    return reversal


def test_an_unavoidable_loss_cancels_its_own_buffer_first_and_then_the_pools(world):
    other, held = world.credits(10, west=1), world.credits(10, 8.5)
    reversal = lost(world, held, "unavoidable")
    assert (reversal.tonnes, reversal.debt, held.quantity) == (1650, 0, 9900)
    assert [balances.totals_of(each.batch.listing).buffer for each in (held, other)] == [0, 550]
    assert read(None, "/public/buffer/") == {"credits": 550, "projects": 2, "covered": 19_800, "debts": []}


def test_what_the_pool_cannot_cover_is_a_debt_that_blocks_issuance(world):
    held = world.credits(10, 8.5, 12)
    listing, reversal = held.batch.listing, lost(world, held, "unavoidable")
    assert read(None, "/public/buffer/")["debts"] == [{"project": listing.code, "debt": 550}]
    assert "550" in client_of(None).get("/registry/buffer/").text
    case = world.case(listing.project, "2009")
    assert "550 credits are still owed" in post(world.registry, case, "propose").json()["detail"]
    assert "empty" in post(world.registry, reversal, "cover").json()["detail"]
    world.credits(10, west=1)
    reversals.cover(world.registry, reversal)
    deciding.propose(world.registry, case)
    deciding.approve(world.approver, case)
    totals = balances.totals_of(listing)
    assert (totals.issued, totals.issued - reversal.tonnes) == (11_000 + 3_850, 12 * 1100)


def test_an_avoidable_loss_is_owed_by_the_proponent_and_never_by_a_buyer(world):
    held = world.credits(10, 8)
    sold = world.sell(held, 9000)
    reversal = lost(world, held, "avoidable")
    assert (reversal.debt, held.quantity, sold.quantity, balances.pool().credits) == (1300, 0, 9000, 1100)
    assert post(world.registry, reversal, "cover").status_code == 409
    batch = str(world.credits(10, west=1).batch.pk)
    assert "Only 1,300" in post(world.developer, reversal, "pay", batch=batch, quantity=1301).json()["detail"]
    reversals.pay(world.developer, reversal, batch=batch, quantity=1300)
    assert reversal.debt == 0


def test_a_loss_that_growth_outweighs_costs_nothing_and_one_that_was_hidden_is_found(world):
    listing = world.credits(10, 11, 10).batch.listing
    losses.report_loss(world.developer, listing, occurred_on=date(2008, 7, 1), description="Wind")
    for period in ("2008", "2009"):
        world.issued(listing.project, period)
    assert [(each.state, each.tonnes) for each in listing.reversals.all()] == [("absorbed", 0), ("verified", 1100)]


def test_no_more_is_owed_than_was_issued(world):
    held = world.credits(1, 0.02, changes={"project_stocks.poplar:table.rows.0.trees": 0.5})
    assert (held.quantity, lost(world, held, "avoidable").tonnes) == (495, 550)


@pytest.mark.parametrize(("day", "owed"), [((2026, 12, 31), 400), ((2027, 1, 1), 0)])
def test_leaving_early_is_owed(world, on_day, day, owed):
    held = world.credits(10)
    holding.retire(world.developer, held, quantity=400, beneficiary="B", reason="R")
    on_day(*day)
    standing.close(world.registry, listing := held.batch.listing, reason="Sold for timber")
    assert sum(each.debt for each in listing.reversals.all()) == owed
    assert held.quantity == (0 if owed else 9500)
