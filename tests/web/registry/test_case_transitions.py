"""Every decision on a case, in every state, by everyone, by page and by API."""

import pytest

from standbook.web.registry.services import deciding
from tests.web.transitions import who_can
from tests.web.world import member

STAFF = {"registry", "approver"}
ALLOWED = {
    ("", "waiting"): dict.fromkeys(("register", "return-it", "reject"), STAFF),
    ("", "rejected"): {},
    ("2007", "waiting"): dict.fromkeys(("propose", "return-it"), STAFF),
    ("2007", "proposed"): {"approve": {"approver"}, "take-back": STAFF, "return-it": STAFF},
    ("2007", "approved"): {},
    ("2007", "returned"): {},
}


@pytest.mark.parametrize(("period", "state"), ALLOWED)
def test_only_what_is_allowed_happens(period, state, world):
    project = world.plantation(10)
    if period:
        world.registered(project)
    case = world.case(project, period)
    if state in ("proposed", "approved"):
        deciding.propose(world.registry, case)
    if state == "approved":
        deciding.approve(world.approver, case)
    if state in ("rejected", "returned"):
        (deciding.reject if state == "rejected" else deciding.return_it)(world.registry, case, reason="Words")
    people = {name: getattr(world, name) for name in (*STAFF, "developer", "verifier", "holder")}
    people["viewer"] = member("viewer", world.office, "viewer")
    addresses = {each.name: case.get_absolute_url() + each.name for each in deciding.ACTIONS}
    for way in ("", "/api/v1"):
        assert who_can(people, way, addresses, lambda action: {"reason": "R", "country": "C"}) == ALLOWED[period, state]
