"""Ways of shedding a loss. A plantation has 300 ha, and 9,900 tradable credits and 1,100 in the pool for 2007."""

import math
from datetime import date

import pytest

from standbook.web.registry import balances, holds
from standbook.web.registry.models import Batch, Transaction
from standbook.web.registry.replay import ledger_breaks
from standbook.web.registry.services import deciding, holding, losses, reversals, standing, undoing
from standbook.web.verification.services.plan import changes
from tests.builders import rows
from tests.field import as_csv, geojson, square
from tests.plantation import SIDE, lasting, plots_at
from tests.web.sharing import built_once
from tests.web.world import blocked, checks_on, client_of, open_to_variance, post, read

AREA, FRACTION = "activities:activities.0.area_ha.value", "equations:carbon_fraction"
RETIRING = {"quantity": 1, "beneficiary": "B", "reason": "R"}


@pytest.fixture
def held(world):
    """Its second year loses 8,800 t CO₂e, and its third gains 11,000."""
    return built_once(lambda: world.credits(10, 2, 12))


def test_a_confirmed_loss_is_not_shed_by_submitting_other_files(world, held):
    project = held.batch.listing.project
    world.case(project, "2008")
    for closing in (9.9, 14):
        world.replace_file(project, "2008.csv", plots_at(closing))
        case = world.case(project, "2008")
        assert "confirmed a net loss of 8,800.00 t CO₂e" in blocked(world, case)
    assert "confirmed a net loss of 8,800 t" in " ".join(holds.cautions_of(held.batch.listing))
    assert "Earlier loss" in str(read(world.verifier, f"{case.review.get_absolute_url()}precedents/"))

    world.replace_file(project, "2008.csv", plots_at(2))
    assert holds.cautions_of(world.issued(project, "2008").listing) == []


def test_a_loss_that_came_of_a_slip_can_be_opened_again(world, held):
    listing = held.batch.listing
    case = world.issued(listing.project, "2008")
    assert post(world.developer, case, "reopen", reason="R").status_code == 403
    assert post(world.registry, listing.accounted.first().case, "reopen", reason="R").status_code == 409
    assert "Open the period again" in client_of(world.registry).get(case.get_absolute_url()).text

    reversals.classify(world.registry, reversal := listing.reversals.get(), kind="avoidable", reason="Cut")
    assert "rests on this" in post(world.registry, case, "reopen", reason="R").json()["detail"]
    undoing.undo(world.registry, Transaction.objects.get(reversal=reversal), reason="A slip")
    assert post(world.registry, case, "reopen", reason="A slip of the point").status_code == 200
    assert "run this period and submit it again" in client_of(world.developer).get(case.get_absolute_url()).text

    world.replace_file(listing.project, "2008.csv", plots_at(20))
    world.approved(world.varied(world.case(listing.project, "2008")))
    assert (balances.totals_of(listing).live, balances.debts(listing.reversals.all())) == (22_000, [])
    assert [*ledger_breaks()] == []


@pytest.mark.parametrize("again", [plots_at(10).replace(b"\n", b"\r\n"), plots_at(10)])
def test_the_same_trees_again_settle_no_loss_and_lift_no_hold(world, again):
    listing = world.registered(project := world.plantation(10, 10))
    loss = losses.report_loss(world.developer, listing, occurred_on=date(2008, 3, 1), description="D", estimate=9000)
    world.issued(project, "2007")
    world.replace_file(project, "2008.csv", again)
    world.issued(project, "2008")
    loss.refresh_from_db()
    held = holding.Holding(world.proponent, Batch.objects.get(is_buffer=False))
    assert (loss.state, post(world.developer, held, "retire", **RETIRING).status_code) == ("reported", 409)
    account = client_of(world.developer).get(f"/credits/{world.proponent.pk}/").text
    assert ("are held until it is verified" in account, "Retire or transfer" in account) == (True, False)


@pytest.mark.parametrize(("estimate", "states"), [(8000, ["reported", "verified"]), (2000, ["verified"])])
def test_a_loss_that_fails_its_checks_is_made_good_and_may_be_larger(world, held, estimate, states):
    listing = held.batch.listing
    losses.report_loss(world.developer, listing, occurred_on=date(2008, 3, 1), description="D", estimate=estimate)
    world.replace_file(
        listing.project, "2008.csv", as_csv([("plot", "carbon_tc_ha", "stratum_area_ha"), ("p0", 8, 300)]).encode()
    )
    world.issued(listing.project, "2008")
    assert [each.state for each in listing.reversals.all()] == states
    assert sum(each.tonnes for each in listing.reversals.all()) == 2200
    assert "may have lost more than it shows" in " ".join(holds.cautions_of(listing))


def test_an_amendment_cannot_cut_off_the_years_in_which_a_loss_would_be_found(world):
    project = world.credits(10, changes=lasting(10)).batch.listing.project
    world.edit(project, lasting(1))
    amendment = world.case(project)
    assert "until 31 December 2016, and this ends it on 31 December 2007" in blocked(world, amendment)
    assert open_to_variance(world, amendment) == []


def test_nor_the_years_of_a_reported_loss_before_anything_is_issued(world):
    listing = world.registered(project := world.plantation(10))
    loss = losses.report_loss(world.developer, listing, occurred_on=date(2009, 3, 1), description="D", estimate=9000)
    world.edit(project, lasting(1))
    amendment = world.case(project)
    assert "before the loss of 1 March 2009" in blocked(world, amendment)
    losses.dismiss(world.registry, loss, reason="It was a neighbour's")
    assert deciding.register(world.registry, amendment, country="X").committed_until == date(2007, 12, 31)


@pytest.mark.parametrize(("years", "is_told"), [(5, True), (1, False)])
def test_buyers_are_told_of_years_that_a_closed_project_never_verified(world, years, is_told):
    listing = world.credits(10, changes=lasting(years)).batch.listing
    form = client_of(world.registry).get(f"{listing.get_absolute_url()}close/")
    assert (form.status_code, "buyers will be told" in form.text) == (200, is_told)
    standing.close(world.registry, listing, reason="It has ended")
    page = client_of(None).get(f"/registry/projects/{listing.code}/").text
    assert ("from 31 December 2007 to the end of its commitment" in page) == is_told


def on_land(world, project, *wests, hectares=300):
    world.edit(project, {AREA: hectares})
    world.replace_file(project, "land.json", geojson(*(square(west, 0, SIDE) for west in wests)))
    return world.case(project)


@pytest.mark.parametrize("is_issued_between", [False, True])
def test_credited_land_is_not_exchanged_in_two_steps(world, is_issued_between):
    project = world.credits(10, 20).batch.listing.project
    deciding.register(world.registry, on_land(world, project, 0, 1), country="X")
    if is_issued_between:
        world.issued(project, "2008")
    assert "ha that have been credited are left out" in blocked(world, on_land(world, project, 1))


def test_land_that_was_given_up_and_paid_for_does_not_keep_other_land_out(world, held):
    project = held.batch.listing.project
    deciding.register(world.registry, down_to_a_quarter(world, project), country="X")
    world.replace_file(project, "land.json", geojson(square(0, 0, SIDE / 2), square(1, 0, SIDE)))
    assert "The amendment adds 300." in checks_on(world, world.case(project), ["warning"])["Boundary"]


def test_the_debt_for_land_rests_on_the_files_that_were_issued(world, held):
    project = held.batch.listing.project
    world.replace_file(project, "2007.csv", plots_at(3))
    deciding.register(world.registry, down_to_a_quarter(world, project), country="X")
    assert held.quantity == 9900 - 8250


def test_years_on_which_nothing_was_issued_can_be_taken_back(world):
    project = world.registered(world.plantation(10)).project
    world.edit(project, lasting(10))
    assert world.registered(project).committed_until == date(2016, 12, 31)
    world.issued(project, "2007")
    for years in (15, 10):
        world.edit(project, lasting(years))
        assert world.registered(project).committed_until == date(2006 + years, 12, 31)


def down_to_a_quarter(world, project):
    world.edit(project, {AREA: 75})
    world.replace_file(project, "land.json", geojson(square(0, 0, SIDE / 2)))
    return world.case(project)


def test_the_debt_for_land_outlasts_a_period_that_is_opened_again(world, held):
    listing = held.batch.listing
    world.replace_file(listing.project, "2008.csv", plots_at(10).replace(b"p0", b"q0"))
    case = world.issued(listing.project, "2008")
    deciding.register(world.registry, down_to_a_quarter(world, listing.project), country="X")
    undoing.undo(world.registry, Transaction.objects.get(action="reversal"), reason="R")
    undoing.reopen(world.registry, case, reason="R")
    assert held.quantity == 9900 - 8250


def test_a_raised_factor_does_not_pay_for_land_and_the_amended_strata_stand(world):
    listing = world.registered(project := world.example("alberta-worked"))
    issued = math.floor(world.issued(project, "first").review.latest.net_tco2e)
    typed = {"given_by": "typed", "areas": rows("name area_ha", ("Poplar", 90))}
    more = {"plantings:plantings.0.area_ha": 90, "plantings:plantings.0.expansion_factor": 350}
    world.edit(project, more | {"land:stratifications.0.strata": typed})
    world.import_all(project)
    deciding.register(world.registry, world.case(project), country="X")
    assert listing.reversals.get().tonnes == pytest.approx(issued / 4, rel=0.01)
    assert "The registered plan" not in checks_on(world, world.case(project, "second"), ["failed"])


def test_a_period_that_the_earlier_plan_cannot_quantify_is_not_stuck(world, held, monkeypatch):
    project = held.batch.listing.project
    world.edit(project, {"reversibility:buffer_pct.value": 12})
    world.registered(project)
    monkeypatch.setattr(changes._Credits, "of", lambda draft, period: None)
    assert "cannot be quantified under" in checks_on(world, world.case(project, "2008"))["The registered plan"]


def test_credited_land_that_an_amendment_gives_up_is_owed_at_once_and_only_once(world):
    held = world.credits(10, 20)
    listing, project = held.batch.listing, held.batch.listing.project
    for year, mean in ((2007, 10), (2008, 20)):
        world.replace_file(project, f"{year}.csv", plots_at(mean).replace(b",300", b",75"))
    amendment = down_to_a_quarter(world, project)
    assert "8,250 credits a debt" in checks_on(world, amendment)["Boundary"]
    deciding.register(world.registry, amendment, country="X")
    assert held.quantity == 9900 - 8250
    assert "8,250 credits are cancelled, and 0 are owed" in client_of(world.developer).get("/notices/").text
    assert client_of(None).get(f"/registry/projects/{listing.code}/").text.count("Since amended") == 1

    case = world.varied(world.case(project, "2008"))
    assert "The 8,250 credits that were charged" in checks_on(world, case)["Restatement"]
    assert "counts the 8,250 charged for land" in client_of(world.registry).get(case.get_absolute_url()).text
    world.approved(case)
    assert balances.totals_of(listing).live == 20 * 75 * 44 / 12


def in_biomass(mean):
    return plots_at(mean).replace(b"carbon_tc_ha", b"biomass_t_ha")


@pytest.mark.parametrize(("biomass", "verdict"), [(18, "failed"), (30, "warning")])
def test_an_amendment_shows_its_tonnes_on_the_periods_and_forgives_no_loss(world, biomass, verdict):
    """2007 is given as 10 t C/ha, and 2008 as biomass, whose carbon fraction goes from 0.5 to 0.6."""
    project = world.credits(10, 20).batch.listing.project
    world.replace_file(project, "2008.csv", in_biomass(biomass))
    world.edit(project, {FRACTION: 0.6})
    amendment, more = world.case(project), 0.1 * biomass * 1100
    (change,) = read(world.registry, amendment.get_absolute_url())["plan_changes"]["each"]
    assert (change["raises_credits"], change["effect"]["monitored_tco2e"]) == (True, pytest.approx(more))
    deciding.register(world.registry, amendment, country="X")
    said = checks_on(world, world.case(project, "2008"), [verdict])["The registered plan"]
    assert f"{more:,.2f} t CO₂e more than under the plan as it stood" in said


def test_a_period_in_between_does_not_make_an_amendment_older_than_the_loss(world):
    listing = world.credits(10, 11, 20).batch.listing
    fire = rows("day cause area_ha description", ("2009-06-01", "wind", 100, "Made up."))
    world.edit(
        project := listing.project,
        {FRACTION: 0.6, "period.2009.poplar:data.disturbed": True, "period.2009.poplar:data.disturbances": fire},
    )
    world.registered(project)
    world.issued(project, "2008")
    world.replace_file(project, "2009.csv", in_biomass(20))
    assert "it is a loss of 1,100.00" in blocked(world, world.case(project, "2009"))


def test_an_amendment_is_not_offered_for_an_issued_periods_data(world):
    listing = world.registered(world.plantation(10, 20, opening=5))
    world.issued(project := listing.project, "2007")
    world.replace_file(project, "2006.csv", plots_at(1))
    assert "No amendment can change an issued period's data" in blocked(world, world.case(project, "2008"))
    assert "which registering does not accept" in checks_on(world, world.case(project))["The registered plan"]
