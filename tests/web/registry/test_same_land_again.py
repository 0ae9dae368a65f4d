"""A second project on land that is registered. Each t C/ha on a plantation is 300 t C, or 1,100 t CO₂e."""

import pytest

from standbook.web.registry import balances
from standbook.web.registry.services import deciding
from tests.plantation import SIDE, lasting
from tests.web.sharing import built_once
from tests.web.world import blocked, checks_on, client_of, open_to_variance, post


def test_it_is_blocked_while_the_first_is_committed(world):
    earlier = {"project:start_date": "2000-01-01", "project:plan_date": "2000-09-30"}
    first = world.registered(
        world.example("ifm-optimised", earlier | {"inventories:inventories.0.measured_on": "1999-11-01"})
    )
    refusal = blocked(world, case := world.case(world.example("ifm-optimised")))
    assert f"registered to {first}" in refusal
    assert "committed until 31 December 2039" in refusal
    assert post(world.registry, case, "override", reason="Other years").status_code == 409


@pytest.mark.parametrize(("opening", "earned"), [(None, None), (9, None), (10, 5500)])
def test_later_it_is_flagged_and_must_open_from_the_firsts_last_stock(world, opening, earned):
    built_once(lambda: world.credits(10, changes=lasting(1)))
    validation = world.case(project := world.plantation(15, since=2008, opening=opening))
    assert "last stock, of 10.00 t C/ha" in checks_on(world, validation)["Same land, other years"]
    assert "ha are also registered to" in client_of(world.verifier).get(validation.review.get_absolute_url()).text
    listing, case = deciding.register(world.registry, validation, country="X"), world.case(project, "2008")
    if earned:
        assert "Same land, other years" in checks_on(world, world.approved(case))
        assert balances.totals_of(listing).issued == earned
    else:
        assert "closes with 3,000 t C in live trees on that land" in blocked(world, case)
        assert open_to_variance(world, case) == []


def test_nor_can_the_years_before_be_credited_afterwards(world):
    world.issued(world.registered(world.plantation(15, since=2008)).project, "2008")
    earlier = world.registered(world.plantation(10, changes=lasting(1)))
    assert "the later opens with 0" in blocked(world, world.case(earlier.project, "2007"))


def test_an_override_lets_both_register_but_not_both_be_credited_for_the_strip(world):
    world.credits(10)
    case = world.case(project := world.plantation(10, west=0.75 * SIDE))
    deciding.override(world.registry, case, reason="The first has given that strip up")
    deciding.register(world.registry, case, country="X")
    assert "ha more are credited than both hold" in blocked(world, world.case(project, "2007"))
