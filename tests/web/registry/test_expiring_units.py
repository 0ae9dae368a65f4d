"""tCERs and lCERs, on the AR-AM0010 example. Its crediting ends with 2029."""

import math
from datetime import date

from standbook.web.jobs.services import sweep
from standbook.web.registry import balances
from standbook.web.registry.models import Batch
from standbook.web.registry.services import holding, reversals, rules
from tests.builders import example
from tests.field import as_csv, rows_of
from tests.web.world import client_of, content_of, post, read

NO_OTHER_FORESTRY = {"forestry:rate.current.planted.value": 1200, "forestry:rate.current.own.value": 10}


def commitment_periods(world):
    for first in (2013, 2018, 2023):
        days = {"first_day": date(first, 1, 1), "last_day": date(first + 4, 12, 31)}
        rules.add_commitment_period(world.registry, rules.Rules(), **days)


def test_tcers_expire_and_their_reissue_is_no_added_removal(world, on_day):
    on_day(2015, 6, 1)
    listing = world.registered(world.example("am0010-worked"))
    case = world.case(listing.project, "first")
    assert "Set this commitment period" in post(world.registry, case, "propose").json()["detail"]
    commitment_periods(world)
    post(world.registry, case, "propose")
    post(world.approver, case, "approve")
    first = math.floor(case.review.latest.net_tco2e)

    on_day(2020, 6, 1)
    to_date = math.floor(world.issued(listing.project, "second").review.latest.summary["to_date_tco2e"])
    assert balances.totals_of(listing) == balances.Totals(issued=to_date, reissued=first, held=first + to_date)
    assert rows_of(content_of(client_of(None).get("/registry/projects.csv")))[0]["issued"] == str(to_date)
    assert {(each.unit_type, each.expires_on.year) for each in listing.batches.all()} == {
        ("tCER", 2022),
        ("tCER", 2027),
    }

    old = holding.Holding(world.proponent, Batch.objects.first())
    offer = holding.transfer(world.developer, old, quantity=10, receiver=world.buyer.name)
    on_day(2022, 12, 31)
    sweep()
    certificate = holding.retire(world.developer, old, quantity=1, beneficiary="B", reason="R").get_absolute_url()
    assert "<b>Valid.</b>" in client_of(None).get(certificate).text
    on_day(2023, 1, 1)
    page = client_of(None).get(certificate).text
    assert ("<b>Expired.</b>" in page, "<b>Valid.</b>" in page) == (True, False)
    assert "expired after 31 December 2022" in post(world.holder, offer, "accept").json()["detail"]
    assert post(world.developer, old, "retire", quantity=1, beneficiary="B", reason="R").status_code == 409
    sweep()
    totals = balances.totals_of(listing)
    assert (totals.expired, totals.retired, totals.held) == (first - 1, 1, to_date)
    assert read(None, "/public/serials/2/")["status"] == "expired"


def test_lcers_last_to_the_end_of_crediting_and_a_loss_is_replaced(world, on_day):
    on_day(2020, 6, 1)
    project = world.example("am0010-worked", NO_OTHER_FORESTRY | {"project:credit": "lCER"})
    trees = rows_of(example("am0010-worked").contents["trees-2014.csv"])
    thinner = [row | {"dbh_cm": row["dbh_cm"] and 0.95 * float(row["dbh_cm"])} for row in trees]
    world.replace_file(project, "trees-2019.csv", as_csv([trees[0], *(row.values() for row in thinner)]).encode())
    listing = world.registered(project)
    nets = [world.issued(project, each).review.latest.net_tco2e for each in ("first", "second")]
    assert {(each.unit_type, each.expires_on) for each in listing.batches.all()} == {("lCER", date(2029, 12, 31))}

    reversals.classify(world.registry, reversal := listing.reversals.get(), kind="unavoidable", reason="Drought")
    standing = max(math.floor(sum(nets)), 0)
    assert nets[1] < 0
    assert (reversal.debt, balances.totals_of(listing).held) == (0, standing)


def test_improved_forest_management_earns_erts(world):
    listing = world.registered(world.example("ifm-optimised"))
    totals = world.issued(listing.project, "first").review.latest.summary["totals"]
    found = balances.totals_of(listing)
    assert (found.held, found.buffer) == tuple(math.floor(totals[f"{each}_tco2e"]) for each in ("issuable", "buffer"))
    assert {each.unit_type for each in listing.batches.all()} == {"ERT"}


def test_no_more_tcers_are_live_for_one_expiry_date_than_stand(world, on_day):
    on_day(2020, 6, 1)
    commitment_periods(world)
    listing = world.registered(world.example("am0010-worked"))
    for period in ("first", "second"):
        to_date = world.issued(listing.project, period).review.latest.summary["to_date_tco2e"]
        assert balances.totals_of(listing) == balances.Totals(issued=math.floor(to_date), held=math.floor(to_date))
