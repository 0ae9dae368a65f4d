"""The same walk as in test_isolation.py, over a review, a case and an account."""

import pytest

from standbook.web.accounts.models import Organisation
from tests.web.furnished import PRIVATE
from tests.web.routes import NOWHERE, everything_stored, names_in, routes, text_of, url_of
from tests.web.world import client_of, member

OF_A_REVIEW = {"review_id"}
AT_THE_REGISTRY = {"case_id", "listing", "reversal_id", "account_id", "transfer_id", "transaction"}
ELSEWHERE = ("/account", "/api/v1/account", "/healthz", "/api/v1/schema", "/projects/", "/api/v1/projects/")
FIELDS = {"reason": "R", "text": "T", "note": "N", "quantity": 1, "beneficiary": "B", "kind": "avoidable"}


@pytest.fixture
def values(furnished):
    return NOWHERE | furnished


def walk(user, values, method="get"):
    client = client_of(user)
    for route in (each for each in routes() if not each.startswith(ELSEWHERE)):
        yield route, getattr(client, method)(url_of(route, values), FIELDS if method == "post" else None)


def is_private(route):
    return names_in(route) & (OF_A_REVIEW | AT_THE_REGISTRY) and not route.startswith("/registry/")


def test_outsiders_see_and_change_nothing(values):
    kinds = ("developer", "verifier", "holder")
    outsiders = [member(f"other-{kind}", Organisation.objects.create(name="Other", kind=kind)) for kind in kinds]
    before = everything_stored()
    for user in (None, *outsiders):
        for route, reply in (*walk(user, values), *walk(user, values, "post")):
            assert reply.status_code < 500, route
            assert PRIVATE not in text_of(reply), route
            if is_private(route):
                assert reply.status_code in (404, 405) if user else reply.status_code in (302, 401), route
    assert everything_stored() == before


def test_viewers_change_nothing(world, values):
    viewers = [member(f"viewer-{each.kind}", each, "viewer") for each in (world.proponent, world.body, world.office)]
    before = everything_stored()
    for user in viewers:
        assert {reply.status_code for route, reply in walk(user, values, "post") if is_private(route)} <= {
            403,
            404,
            405,
        }
    assert everything_stored() == before


def test_each_side_reaches_its_own_and_not_the_others(world, values):
    def reached(user, names):
        replies = [
            (route, reply) for route, reply in walk(user, values) if names_in(route) & names and is_private(route)
        ]
        assert max(reply.status_code for _, reply in replies) < 500
        return sum(reply.status_code == 200 for _, reply in replies)

    assert reached(world.verifier, OF_A_REVIEW) > 40
    assert reached(world.registry, AT_THE_REGISTRY) > 20
    assert (reached(world.verifier, AT_THE_REGISTRY), reached(world.registry, OF_A_REVIEW)) == (0, 0)
    assert reached(world.developer, {"draw_id", "analysis_id"}) == 0
