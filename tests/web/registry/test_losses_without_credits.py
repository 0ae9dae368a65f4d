"""Periods that earn nothing, which must never be kept from showing a loss."""

import math

from standbook.web.projects.services import files
from standbook.web.registry import balances
from standbook.web.registry.services import reversals, standing
from tests.builders import example
from tests.field import as_csv, rows_of
from tests.web.world import checks_on, client_of, post, read


def test_a_loss_is_made_good_although_checks_fail_and_the_project_is_suspended(world):
    late = {
        "inventories:inventories.1.measured_on": "2012-12-31",
        "inventories:inventories.2.measured_on": "2014-12-31",
    }
    held = world.credits(10, 8, 12, changes=late)
    standing.suspend(world.registry, listing := held.batch.listing, reason="A complaint")
    case = world.case(listing.project, "2008")
    assert "days from the period's end" in checks_on(world, case)["The methodology"]
    world.approved(case)
    reversals.classify(world.registry, listing.reversals.get(), kind="avoidable", reason="Cut")
    assert held.quantity == 9900 - 2200

    standing.reinstate(world.registry, listing, reason="It is settled")
    gain = world.case(listing.project, "2009")
    assert "days from the period's end" in post(world.registry, gain, "propose").json()["detail"]


def woodlots_since_2000(world):
    """ACR's example, moved back so that years 21 to 25 have passed. They show every tree a fifth thinner."""
    folder = example("ifm-optimised")
    pages, trees = folder.project.data.pages, rows_of(folder.contents["made-up-trees-2024.csv"])
    column = next(each for each in trees[0] if each.lower().startswith(("dbh", "dia")))
    project = world.example("ifm-optimised")
    for year, size in ((2019, 1.01), (2024, 0.8)):
        rows = (row | {column: row[column] and size * float(row[column])} for row in trees)
        files.attach(
            world.developer, project, f"{year}.csv", as_csv([trees[0], *(each.values() for each in rows)]).encode()
        )
    visits = {"i2019": 1999, "late": 2019, "last": 2024}
    spans = {"first": (2000, 2019, "late"), "after": (2020, 2024, "last")}
    quiet = {key: each for key, each in pages["period.first"].items() if key != "harvests"} | {"harvested": False}
    changes = {
        "project:start_date": "2000-01-01",
        "project:plan_date": "2000-09-30",
        "inventories:inventories": [{"id": i, "name": str(y), "measured_on": f"{y}-12-01"} for i, y in visits.items()],
        "periods:periods": [
            {"id": i, "name": i, "start": f"{a}-01-01", "end": f"{b}-12-31"} for i, (a, b, _) in spans.items()
        ],
    }
    world.edit(project, changes)
    world.edit(
        project,
        {f"inventory.{i}": pages["inventory.i2024"] | {"trees": {"file": f"{visits[i]}.csv"}} for i in ("late", "last")}
        | {f"period.{i}": quiet | {"closing": closing} for i, (_, _, closing) in spans.items()},
    )
    world.import_all(project)
    return project


def test_acr_verifies_losses_for_twenty_years_after_crediting(world):
    listing = world.registered(woodlots_since_2000(world))
    credited = world.issued(listing.project, "first").review.latest.net_tco2e
    assert read(world.developer, listing.get_absolute_url())["due_on"] == "2025-12-31"
    assert listing.code in client_of(world.registry).get("/cases/").text

    issued = balances.totals_of(listing).issued
    lost = -world.issued(listing.project, "after").review.latest.net_tco2e
    reversals.classify(world.registry, reversal := listing.reversals.get(), kind="avoidable", reason="Cut")
    assert reversal.tonnes == issued - max(math.floor(credited - lost), 0) >= reversal.paid > 0
    assert read(world.developer, listing.get_absolute_url())["due_on"] > "2030"
