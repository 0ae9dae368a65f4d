"""CI runs the tests at the lowest pins, which proves the lower bounds only while the two agree."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

CHECKOUT = Path(__file__).parents[1]


def version_in(requirement):
    return next(Version(each.version) for each in requirement.specifier if each.operator in (">=", "=="))


@pytest.mark.parametrize("file", ["requirements-lowest.txt", "requirements-lowest-dev.txt"])
def test_the_lowest_pins_are_the_lower_bounds(file):
    declared = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]["dependencies"]
    bounds = {(each.name, version_in(each)) for each in map(Requirement, declared)}
    pins = map(Requirement, (CHECKOUT / file).read_text().splitlines())
    assert {(each.name, version_in(each)) for each in pins if each.name in dict(bounds)} == bounds
