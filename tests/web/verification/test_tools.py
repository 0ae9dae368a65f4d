import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from standbook.web.verification.services import cruises
from tests.builders import example
from tests.field import as_csv, rows_of
from tests.web.world import client_of, content_of, post, read


@pytest.fixture
def outcome(world, work):
    def of(reply):
        assert reply.status_code == 200, reply.content
        work("analysis")
        address = reply.json()["url"].removeprefix("/api/v1")
        assert client_of(world.verifier).get(address).status_code == 200
        assert client_of(world.developer).get(address).status_code == 403
        return read(world.verifier, address)

    return of


def test_inputs_are_ranked_by_their_effect(world):
    review = world.under_review(world.example("alberta-worked"))
    ranked = read(world.verifier, f"{review.get_absolute_url()}inputs/")["results"]
    effects = [max(abs(each["lower_tco2e"]), abs(each["higher_tco2e"])) for each in ranked]
    assert effects == sorted(effects, reverse=True)
    assert effects[0] > 10 * effects[-1]


def test_a_what_if_runs_from_the_trees_up_and_changes_nothing_that_was_submitted(world, outcome):
    review = world.under_review(world.example("alberta-worked", {"baseline:is_burned": False}), "first")
    before = read(world.verifier, review.get_absolute_url())
    refused = post(world.verifier, review, "what-if", answer="plantings:plantings.0.area_ha", value="-1")
    assert "must be more than 0" in refused.json()["detail"].lower()
    doubled = {"answer": "equations:volume_equation", "value": "0.00008 * D^2 * H"}
    found = outcome(post(world.verifier, review, "what-if", **doubled))["values"]
    assert found["net_tco2e"] == pytest.approx(2 * review.latest.net_tco2e)
    assert read(world.verifier, review.get_absolute_url()) == before


def test_monte_carlo_is_seeded_and_follows_the_sampling_error(world, outcome):
    review = world.under_review(world.plantation(10), "2007")
    one, again, other = (outcome(post(world.verifier, review, "monte-carlo", seed=n))["values"] for n in (1, 1, 2))
    assert one == again != other
    standard_error = 0.01 * (4 / 3 / 4) ** 0.5 * 1100
    assert 1.6 < (one["upper"] - one["lower"]) / 2 / standard_error < 2.5
    assert review.latest.net_tco2e == pytest.approx(11_000)


def test_a_check_cruise_from_its_draw_to_its_verdict(world, outcome):
    review = world.under_review(world.example("alberta-worked"), "first")
    draw = cruises.draw_plots(world.verifier, review, inventory="inventory.y2016")
    at = draw.get_absolute_url()
    assert "drawn from before" in post(world.verifier, review, "draw-plots", inventory=draw.step).json()["detail"]
    assert client_of(world.developer).get(f"{at}plots/").status_code == 403
    order = [row["plot"] for row in rows_of(content_of(client_of(world.verifier).get(f"{at}plots/")))]
    trees = rows_of(example("alberta-worked").contents["trees-2016.csv"])
    assert sorted(order) == sorted({row["plot"] for row in trees})

    def measured(plots, factor=1.0):
        found = [row | {"dbh_cm": row["dbh_cm"] and float(row["dbh_cm"]) * factor} for row in trees]
        text = as_csv([list(trees[0]), *(row.values() for row in found if row["plot"] in plots)])
        file = SimpleUploadedFile("check.csv", text.encode())
        return outcome(client_of(world.verifier).post(f"/api/v1{at}measurements/", {"file": file}))

    assert measured(order[:1])["values"] == {"verdict": "undecided"}
    assert measured(order)["values"] == {"verdict": "agrees"}
    thinner = measured(order, 0.8)
    assert thinner["values"] == {"verdict": "disagrees"}
    table = content_of(client_of(world.verifier).get(f"{review.get_absolute_url()}analyses/{thinner['id']}/trees/"))
    assert len(rows_of(table)) >= sum(row["status"] == "live" for row in trees)
    assert "dbh_cm" in measured(order, -1)["job"]["error"]
