import pytest

from standbook.web.registry.models import Claim
from standbook.web.registry.overlaps import overlaps_of
from standbook.web.registry.services import deciding
from standbook.web.verification.services import submitting
from tests.field import geojson, square
from tests.plantation import SIDE
from tests.web.world import client_of, post

# The lengths of a degree of longitude and of latitude on the equator, in km.
SQUARE_HA = SIDE * 111.3195 * SIDE * 110.5743 * 100


def overlaps(world, *projects):
    reviews = [world.submitted(each) for each in projects]
    return [each.hectares for each in overlaps_of(Claim.objects.get(review=reviews[-1]))]


def test_an_overlap_is_shown_and_blocks_until_it_is_overridden(world):
    world.registered(world.plantation(10, name="First come"))
    case = world.case(world.plantation(10, west=0.75 * SIDE))
    words = f"{SQUARE_HA / 4:.2f} ha are claimed for some of the same years by First come"
    assert words in post(world.registry, case, "register", country="X").json()["detail"]
    page = client_of(world.registry).get(case.get_absolute_url()).text
    assert words in page
    assert "Claimed twice" in page
    assert post(world.registry, case, "override", reason="").status_code == 400
    deciding.override(world.registry, case, reason="The first has given that strip up")
    assert post(world.registry, case, "register", country="X").status_code == 200


def test_a_submission_claims_its_land_until_it_is_withdrawn(world):
    rival = world.submitted(world.plantation(10))
    case = world.case(world.plantation(10))
    assert "which is submitted" in post(world.registry, case, "register", country="X").json()["detail"]
    submitting.withdraw(world.developer, rival, reason="Not ours")
    assert post(world.registry, case, "register", country="X").status_code == 200


def test_a_shared_edge_is_no_overlap(world):
    assert overlaps(world, world.plantation(10), world.plantation(10, west=SIDE)) == []


def test_nor_is_one_that_was_surveyed_in_a_projection_with_other_corners(world):
    crs = {"type": "name", "properties": {"name": "EPSG:32613"}}
    blocks = (square(560_000, 5_880_000, 1732), square(560_617, 5_881_732, 1732))
    assert overlaps(world, *(world.plantation(10, land=geojson(each, crs=crs)) for each in blocks)) == []


@pytest.mark.parametrize(("start", "expected"), [("1987-01-01", []), ("1987-01-02", [SQUARE_HA])])
def test_the_crediting_years_have_to_overlap_too(world, start, expected):
    earlier = world.plantation(10, changes={"project:start_date": start})
    assert overlaps(world, earlier, world.plantation(10)) == pytest.approx(expected, rel=1e-4)


def test_land_across_the_date_line(world):
    across = [[180 - SIDE / 2, 0], [-180 + SIDE / 2, 0], [-180 + SIDE / 2, SIDE], [180 - SIDE / 2, SIDE]]
    projects = (world.plantation(10, west=-180), world.plantation(10, land=geojson([*across, across[0]])))
    assert overlaps(world, *projects) == pytest.approx([SQUARE_HA / 2], rel=1e-4)


def test_registration_needs_a_boundary(world):
    case = world.case(world.example("nipawin"))
    assert "no boundary" in post(world.registry, case, "register", country="X").json()["detail"]
