"""A plantation has 300 ha, gains 1,100 t CO₂e for each t C/ha, and gives a tenth of that to the pool."""

import pytest

from standbook.web.projects.services import files
from standbook.web.registry import balances
from standbook.web.registry.services import deciding, variances
from tests.field import geojson, square
from tests.plantation import SIDE, plots_at
from tests.web.sharing import built_once
from tests.web.world import blocked, checks_on, client_of, open_to_variance, post, read

AREA, BUFFER = "activities:activities.0.area_ha.value", "reversibility:buffer_pct.value"


@pytest.fixture
def listing(world):
    """It has been issued 11,000 credits for 2007, and gains as much again in 2008."""
    return built_once(lambda: world.credits(10, 20, 30).batch.listing)


def changes_in(world, review):
    found = read(world.verifier, f"{review.latest.get_absolute_url()}attention/")["plan_changes"]["each"]
    return {each["differences"][0]["field"].split(" › ")[-1]: each for each in found}


def test_ten_times_the_area_is_blocked_and_no_variance_reaches_beyond_the_boundary(world, listing):
    world.edit(listing.project, {AREA: 3000})
    case = world.case(listing.project, "2008")
    assert "from “300 ha” to “3000 ha”. 198,000.00 t CO₂e more in the net" in blocked(world, case)
    refusal = blocked(world, world.varied(case))
    assert "3,000.00 ha are credited, and the registered boundary holds 300." in refusal
    assert "land beyond it cannot be credited" in refusal
    beyond = [each["key"] for each in read(world.registry, case.get_absolute_url())["checks"]][:1]
    assert post(world.registry, case, "propose-variance", checks=beyond, reason="R").status_code == 409


def test_a_wider_boundary_needs_an_amendment(world, listing):
    world.replace_file(listing.project, "land.json", geojson(square(0, 0, 2 * SIDE)))
    case = world.case(listing.project, "2008")
    assert "ha lie outside the registered boundary" in blocked(world, case)
    assert open_to_variance(world, case) == []
    amendment = world.case(listing.project)
    assert "adds 900." in checks_on(world, amendment)["Boundary"]
    assert "As registered" in client_of(world.registry).get(amendment.get_absolute_url()).text
    deciding.register(world.registry, amendment, country="X")
    world.approved(case)
    assert balances.totals_of(listing).issued == 22_000


def test_credited_land_cannot_be_exchanged_for_other_land(world, listing):
    world.replace_file(listing.project, "land.json", geojson(square(1, 0, SIDE)))
    assert "ha lie outside the registered boundary" in blocked(world, world.case(listing.project, "2008"))
    assert "ha that have been credited are left out" in blocked(world, world.case(listing.project))


def test_more_land_than_the_boundary_holds_is_blocked_at_validation(world):
    case = world.case(world.plantation(10, changes={AREA: 6000}))
    assert "but 6,000.00 ha are quantified" in blocked(world, case)
    assert open_to_variance(world, case) == []
    pages = {
        world.registry: case.get_absolute_url(),
        world.verifier: f"{case.review.latest.get_absolute_url()}steps/land/",
    }
    for user, address in pages.items():
        page = client_of(user).get(address).text
        assert [
            each for each in ("Within the boundary</dt><dd>300.", "6,000.00 <span", "data-map") if each not in page
        ] == []


def test_a_doubled_volume_coefficient_is_told_to_all_with_its_tonnes_and_needs_an_amendment(world):
    project = world.registered(world.example("alberta-worked")).project
    world.issued(project, "first")
    world.run(project, "second")
    honest = project.runs.first().result.summary["to_date_tco2e"]
    world.edit(project, {"equations:volume_equation": "0.00008 * D^2 * H"})
    world.import_all(project)
    review = world.under_review(project, "second")
    (change,) = changes_in(world, review).values()
    assert change["raises_credits"]
    assert change["effect"]["net_tco2e"] == pytest.approx(review.latest.summary["to_date_tco2e"] - honest)
    assert "Raises credits" in client_of(world.verifier).get(review.get_absolute_url()).text
    assert "to “0.00008 * D^2 * H”" in blocked(world, case := world.concluded(review))

    amendment = world.under_review(project)
    (change,) = changes_in(world, amendment).values()
    assert change["raises_credits"]
    deciding.register(world.registry, world.concluded(amendment), country="Canada")
    assert checks_on(world, case)["The registered plan"].startswith("It has 7,111.95 t CO₂e more than under the plan")


def test_the_registered_buffer_stands_when_its_amendment_is_rejected(world, listing):
    world.edit(listing.project, {BUFFER: 0})
    deciding.reject(world.registry, world.case(listing.project), reason="Too thin")
    case = world.case(listing.project, "2008")
    assert "from “10 %” to “0 %”. 1,100.00 t CO₂e less to the buffer pool" in blocked(world, case)
    assert read(world.developer, listing.get_absolute_url())["plan"].endswith(listing.plan.get_absolute_url())


def test_a_variance_takes_two_staff_is_public_and_changes_no_later_period(world, listing):
    world.edit(listing.project, {BUFFER: 5})
    case = world.case(listing.project, "2008")
    assert post(world.registry, case, "propose-variance", reason="R").status_code == 400
    reason = "The pool is full, says <b>someone@example.com</b>"
    variances.propose_variance(world.registry, case, checks=open_to_variance(world, case), reason=reason)
    assert "needs a validated amendment" in blocked(world, case)
    assert post(world.registry, case, "grant-variance").status_code == 403
    assert "Grant or refuse a variance" in [each["text"] for each in read(world.approver, "/to-do/")["results"]]
    assert post(world.approver, case, "grant-variance").status_code == 200
    world.approved(case)
    assert balances.totals_of(listing).buffer == 1100 + 550
    page = client_of(None).get(f"/registry/projects/{listing.code}/").text
    assert "The pool is full, says &lt;b&gt;[withheld]" in page

    assert "550.00 t CO₂e less to the buffer pool" in blocked(world, world.case(listing.project, "2009"))
    world.registered(listing.project)
    assert "A variance is granted" in checks_on(world, case)["The registered plan"]
    assert read(world.registry, case.get_absolute_url())["plan_changes"]["each"][0]["raises_credits"]
    overview = client_of(world.verifier).get(case.review.get_absolute_url()).text
    assert ("that raises its credits" in overview, "notice passed" in overview) == (True, False)


def test_each_change_has_its_own_effect_so_that_a_cut_hides_no_raise(world, listing):
    project = listing.project
    world.edit(project, {BUFFER: 4, AREA: 299, "project:description": "Other words."})
    world.replace_file(project, "2007.csv", plots_at(8))
    found = changes_in(world, world.submitted(project, "2008"))
    effects = {name: (each["effect"]["net_tco2e"], each["raises_credits"]) for name, each in found.items()}
    buffer = next(name for name in found if name.startswith("Buffer"))
    assert effects == {
        buffer: (pytest.approx(0, abs=1e-6), True),
        "Area": (pytest.approx(-20 * 44 / 12), False),
        "Description": (0, False),
        "2007.csv": (pytest.approx(0, abs=1e-6), False),
    }
    assert found[buffer]["effect"]["buffer_tco2e"] == pytest.approx(-0.06 * 12 * 299 * 44 / 12)


def test_an_issued_period_cannot_be_rewritten_or_replaced_to_earn_more(world):
    listing = world.registered(world.plantation(10, 20, opening=5))
    world.issued(project := listing.project, "2007")
    world.replace_file(project, "2006.csv", plots_at(1))
    assert "4,400.00 t CO₂e more in the net" in blocked(world, world.case(project, "2008"))

    world.replace_file(project, "2006.csv", plots_at(5))
    first = world.pages_of(project)["period.2007.poplar"]
    world.edit(project, {"periods:periods.0.id": "anew"})
    world.edit(project, {"period.anew.poplar": first | {"opening": "*ex_ante"}})
    assert "from “2007” to blank, and 3 more. Its effect cannot be worked out" in blocked(
        world, world.case(project, "2008")
    )


def test_a_file_that_gives_way_to_another_is_shown_by_its_own_name(world, listing):
    files.attach(world.developer, project := listing.project, "new.json", geojson(square(0, 0, SIDE)))
    world.edit(project, {"land:parcels.file": "new.json"})
    world.replace_file(project, "land.json", geojson(square(0, 0, 2 * SIDE)))
    (words,) = changes_in(world, world.submitted(project, "2008"))["GIS file"]["differences"]
    assert (words["before"], words["after"]) == ("land.json", "new.json")


def test_a_baseline_revised_on_the_periods_own_page_is_a_change_too(world, listing):
    revised = {"revised": True, "revised_removals": -700, "revised_reason": "Made up."}
    world.edit(listing.project, {f"period.2008.poplar:{name}": each for name, each in revised.items()})
    assert "700.00 t CO₂e more in the net" in blocked(world, world.case(listing.project, "2008"))
