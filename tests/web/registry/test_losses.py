"""Each plantation has 9,900 tradable credits and 1,100 in the pool after its first year."""

from datetime import UTC, date, datetime

import pytest
from django.utils import timezone

from standbook.web.registry import balances
from standbook.web.registry.models import Batch, Reversal, Transaction
from standbook.web.registry.services import holding, losses, reversals, undoing
from tests.builders import rows
from tests.plantation import lasting, plots_at
from tests.web.sharing import built_once
from tests.web.world import blocked, checks_on, client_of, post, read

RETIRING = {"quantity": 1, "beneficiary": "B", "reason": "R"}


@pytest.fixture
def held(world):
    """Its second year loses 8,800 t CO₂e."""
    return built_once(lambda: world.credits(10, 2))


def reported(world, listing, day, **more):
    return losses.report_loss(world.developer, listing, occurred_on=day, description="A lightning fire", **more)


def test_a_fire_after_the_closing_inventory_blocks_issuance_until_an_inventory_after_it(world):
    listing = world.registered(
        project := world.plantation(10, changes={"inventories:inventories.0.measured_on": "2007-10-01"})
    )
    fire = reported(world, listing, date(2007, 11, 15), estimate=11_000)
    review = world.under_review(project, "2007")
    case = world.concluded(review)
    assert "15 November 2007 came after the closing inventory, of 1 October 2007" in blocked(world, case)
    seen = [
        (world.developer, f"{project.get_absolute_url()}{each}")
        for each in ("steps/period.2007.poplar/", "monitoring/")
    ]
    for user, address in (
        *seen,
        (world.verifier, review.get_absolute_url()),
        (world.registry, case.get_absolute_url()),
    ):
        assert "A lightning fire" in client_of(user).get(address).text, address
    public = client_of(None).get(f"/registry/projects/{listing.code}/").text
    assert ("estimated at 11,000 t CO₂e, has been reported" in public, "lightning" in public) == (True, False)

    world.edit(project, {"inventories:inventories.0.measured_on": "2007-12-31"})
    world.replace_file(project, "2007.csv", plots_at(1))
    world.issued(project, "2007")
    fire.refresh_from_db()
    assert (fire.state, balances.totals_of(listing).issued) == ("absorbed", 1100)


def test_it_can_be_reported_after_the_issuance_and_a_variance_does_not_close_it(world):
    early = {"inventories:inventories.0.measured_on": "2007-10-01"}
    listing = world.registered(world.plantation(10, changes=early))
    first = reported(world, listing, date(2007, 11, 15))
    world.approved(world.varied(world.case(listing.project, "2007")))
    second = reported(world, listing, date(2007, 12, 1))
    assert {each.pk for each in listing.reversals.filter(state="reported")} == {first.pk, second.pk}
    assert post(world.developer, listing, "report-loss", occurred_on="2007-10-01", description="D").status_code == 400


def test_credits_issued_after_a_later_loss_was_reported_are_held_until_it_is_settled(world):
    earlier = world.credits(10, 20)
    loss = reported(world, listing := earlier.batch.listing, date(2009, 7, 1))
    world.issued(listing.project, "2008")
    later = holding.Holding(world.proponent, Batch.objects.get(vintage=2008, is_buffer=False))
    assert "held until it is verified" in post(world.developer, later, "retire", **RETIRING).json()["detail"]
    assert post(world.developer, earlier, "retire", **RETIRING).status_code == 200
    assert post(world.developer, loss, "dismiss", reason="A mistake").status_code == 403
    losses.dismiss(world.registry, loss, reason="It was a neighbour's wood")
    assert post(world.developer, later, "retire", **RETIRING).status_code == 200


def test_a_disturbance_on_a_periods_page_is_the_same_record_and_outlasts_its_row(world):
    listing = world.registered(project := world.plantation(10))
    reported(world, listing, date(2007, 5, 1))
    storms = rows("day cause area_ha description", *((f"2007-{each}-01", "wind", 20, "Gales") for each in ("05", "09")))
    world.edit(project, {"period.2007.poplar:data.disturbed": True, "period.2007.poplar:data.disturbances": storms})
    world.case(project, "2007")
    assert [each.description for each in listing.reversals.all()] == [
        "A lightning fire",
        "Wind or ice, on 20 ha. Gales",
    ]
    world.edit(project, {"period.2007.poplar:data.disturbed": False})
    assert checks_on(world, world.case(project, "2007"))["Losses"].count("own pages do not record it") == 2


@pytest.mark.parametrize("is_cut_reported", [True, False])
def test_a_small_fire_does_not_make_the_pool_pay_for_a_clear_cut(world, held, is_cut_reported):
    fire = reported(world, listing := held.batch.listing, date(2008, 3, 1), estimate=100)
    if is_cut_reported:
        losses.report_loss(world.registry, listing, occurred_on=date(2008, 9, 1), description="A clear-cut")
    world.issued(listing.project, "2008")
    if not is_cut_reported:
        refusal = post(world.registry, fire, "classify", kind="unavoidable", reason="Lightning").json()["detail"]
        assert "8,800 t CO₂e are put down to this loss. It was estimated at only 100" in refusal
    assert (
        "Only 8,800"
        in post(world.registry, fire, "classify", kind="unavoidable", tonnes=8801, reason="R").json()["detail"]
    )
    reversals.classify(world.registry, fire, kind="unavoidable", tonnes=120, reason="Lightning")
    reversals.classify(world.registry, listing.reversals.get(state="verified"), kind="avoidable", reason="Cut")
    assert (balances.pool().credits, held.quantity) == (1100 - 120, 9900 - 8680)


def test_a_recorded_harvest_makes_staff_say_how_much_the_fire_took(world):
    cut = {"data.harvested": True, "data.harvests": rows("day volume_m3", ("2008-09-01", 9000), source="Made up")}
    listing = world.credits(
        10, 2, changes={f"period.2008.poplar:{path}": each for path, each in cut.items()}
    ).batch.listing
    fire = reported(world, listing, date(2008, 3, 1), estimate=8000)
    world.issued(listing.project, "2008")
    assert (
        "Wood was harvested" in post(world.registry, fire, "classify", kind="unavoidable", reason="R").json()["detail"]
    )


def test_credits_on_offer_are_the_proponents_until_they_are_accepted(world, held):
    offer = holding.transfer(world.developer, held, quantity=9900, receiver=world.buyer.name)
    world.issued(held.batch.listing.project, "2008")
    assert "until the registry has classed" in post(world.holder, offer, "accept").json()["detail"]
    reversals.classify(world.registry, reversal := Reversal.objects.get(), kind="avoidable", reason="Cut")
    offer.refresh_from_db()
    assert (offer.state, reversal.debt, held.quantity) == ("recalled", 0, 9900 - 8800)
    assert post(world.developer, held, "retire", **RETIRING).status_code == 200


def test_a_debtors_credits_are_held_and_staff_can_collect_them(world, held):
    sold = world.sell(held, 9900)
    sale = Transaction.objects.latest("number")
    world.issued(held.batch.listing.project, "2008")
    reversals.classify(world.registry, reversal := Reversal.objects.get(), kind="avoidable", reason="Cut")
    assert "has no credits" in post(world.registry, reversal, "collect").json()["detail"]
    undoing.undo(world.registry, holding.retire(world.holder, sold, **RETIRING).transaction, reason="R")
    undoing.undo(world.registry, sale, reason="It was never paid for")
    for action in ("retire", "cancel", "transfer"):
        reply = post(world.developer, held, action, receiver=world.buyer.name, **RETIRING)
        assert "held while the proponent owes 8,800" in reply.json()["detail"]
    assert "owes 8,800" in read(world.developer, held.get_absolute_url())["why_held"]
    reversals.collect(world.registry, reversal)
    assert (reversal.debt, held.quantity) == (0, 1100)


@pytest.mark.parametrize("is_run_first", [True, False])
def test_giving_the_same_trees_a_date_after_the_fire_does_not_measure_it(world, is_run_first):
    early, late = ({"inventories:inventories.0.measured_on": day} for day in ("2007-10-01", "2007-12-31"))
    listing = world.registered(project := world.plantation(10))
    world.edit(project, early)
    if is_run_first:
        world.edit(project, late)
        world.replace_file(project, "2007.csv", plots_at(9))
        world.edit(project, early)
        world.run(project, "2007")
        world.edit(project, late)
        reported(world, listing, date(2007, 11, 15))
    else:
        world.replace_file(project, "2007.csv", plots_at(9))
        reported(world, listing, date(2007, 11, 15))
        world.edit(project, late)
    assert "has those very trees as of 1 October 2007" in blocked(world, world.case(project, "2007"))

    world.edit(project, early)
    world.replace_file(project, "2007.csv", plots_at(2))
    world.edit(project, late)
    assert world.approved(world.case(project, "2007")).issuance.net_tco2e == pytest.approx(2 * 1100)


def test_trees_that_were_uploaded_before_a_loss_cannot_show_it(world, monkeypatch):
    with monkeypatch.context() as patched:
        patched.setattr(timezone, "now", lambda: datetime(2007, 10, 2, tzinfo=UTC))
        project = world.plantation(10)
    reported(world, world.registered(project), date(2007, 11, 15))
    assert "has those very trees as of 2 October 2007" in blocked(world, world.case(project, "2007"))


def test_a_loss_after_the_commitment_holds_no_credits(world):
    listing = world.registered(world.plantation(10, changes=lasting(1)))
    reported(world, listing, date(2008, 3, 1))
    case = world.case(listing.project, "2007")
    assert "after the project's commitment ended" in checks_on(world, case)["Losses"]
    world.approved(case)
    held = holding.Holding(world.proponent, Batch.objects.get(is_buffer=False))
    assert post(world.developer, held, "retire", **RETIRING).status_code == 200
