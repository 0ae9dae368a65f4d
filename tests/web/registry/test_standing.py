"""Undoing an issuance, freezing credits, withdrawing an opinion, and who may decide."""

import pytest

from standbook.web.accounts.models import Membership
from standbook.web.operating.integrity import audit
from standbook.web.registry import balances
from standbook.web.registry.models import Transaction
from standbook.web.registry.services import holding, rules, standing, undoing
from standbook.web.verification.services import opinions
from tests.field import rows_of
from tests.plantation import plots_at
from tests.web.sharing import built_once
from tests.web.world import blocked, checks_on, client_of, content_of, member, post, read

RETIRING = {"quantity": 1, "beneficiary": "B", "reason": "R"}


@pytest.fixture
def held(world):
    """Of 11,000 credits for 2007. The plantation gains nothing in 2008, and 1,100 t in 2009."""
    return built_once(lambda: world.credits(10, 10.0001, 11))


def test_an_undone_period_opens_again_and_its_tonnes_wait_for_a_new_verification(world, held):
    listing, project = held.batch.listing, held.batch.listing.project
    undoing.undo(world.registry, Transaction.objects.get(), reason="The plots were made up")
    assert "from 1 January 2007 have to be verified" in blocked(world, world.case(project, "2008"))
    assert balances.totals_of(listing) == balances.Totals()
    assert read(None, "/public/serials/1/")["verification"]["is_undone"]

    world.replace_file(project, "2007.csv", plots_at(4))
    case = world.case(project, "2007")
    assert "undid its issuance: The plots were made up" in checks_on(world, case)["Earlier decision"]
    world.approved(case)
    assert balances.by_vintage(listing) == {2007: balances.Totals(issued=4400, held=3960, buffer=440)}
    projects, listed = (rows_of(content_of(client_of(None).get(f"/registry/{n}.csv"))) for n in ("projects", "credits"))
    assert (projects[0]["issued"], [each["quantity"] for each in listed]) == ("4400", ["3960", "440"])
    assert audit().first_break == ""


def test_later_periods_are_undone_first_or_open_again_with_it(world, held):
    listing = held.batch.listing
    for period in ("2008", "2009"):
        world.issued(listing.project, period)
    first, last = Transaction.objects.order_by("number")
    assert "Transaction 2 rests on this" in post(world.registry, first, "undo", reason="R").json()["detail"]
    for each in (last, first):
        undoing.undo(world.registry, each, reason="R")
    assert read(world.developer, listing.get_absolute_url())["verified_until"] == "2006-12-31"
    assert not listing.accounted.exists()


def test_a_freeze_stops_every_holder_and_a_suspension_shows_wherever_credits_do(world, held):
    listing, bought = held.batch.listing, world.sell(held, 100)
    offer = holding.transfer(world.developer, held, quantity=5, receiver=world.buyer.name)
    certificate = holding.retire(world.holder, bought, **RETIRING)
    standing.suspend(world.registry, listing, reason="A complaint")
    standing.freeze(world.registry, listing, reason="A complaint")
    for user, subject, action in (
        (world.holder, offer, "accept"),
        (world.holder, bought, "retire"),
        (world.developer, held, "cancel"),
    ):
        assert "has frozen" in post(user, subject, action, **RETIRING).json()["detail"]
    pages = [each.get_absolute_url() for each in (offer, bought, certificate)]
    for address in (*pages, f"/credits/{world.buyer.pk}/", f"/registry/projects/{listing.code}/"):
        page = client_of(world.holder).get(address).text
        assert (page.count("has suspended this project"), page.count("has frozen")) == (1, 1), address
    assert "are frozen" in read(world.holder, "/notices/")["results"][0]["text"]
    Membership.objects.create(organisation=world.office, user=world.holder, role="manager")
    assert post(world.holder, listing, "release", reason="Mine").status_code == 403
    standing.release(world.registry, listing, reason="It was groundless")
    assert post(world.holder, offer, "accept").status_code == 200


def test_a_withdrawn_opinion_is_told_published_and_holds_up_what_rests_on_it(world, held):
    listing, review = held.batch.listing, held.batch.issuance.case.review
    pending = world.case(listing.project, "2008")
    assert post(world.developer, review, "withdraw-opinion", reason="R").status_code == 403
    opinions.withdraw_opinion(world.verifier, review, reason="The plots were made up, by someone@example.com")
    assert "has withdrawn its opinion" in read(world.registry, "/notices/")["results"][0]["text"]
    public = read(None, f"/public/projects/{listing.code}/")
    assert public["reviews"][1]["withdrawn"] == "The plots were made up, by [withheld]"
    assert "withdrawn its opinion on the period to 31 December 2007" in public["cautions"][0]
    assert "Undo that issuance" in blocked(world, pending)
    opinions.withdraw_opinion(world.verifier, pending.review, reason="So were these")
    assert "superseded" in blocked(world, pending)
    assert post(world.verifier, review, "withdraw-opinion", reason="Again").status_code == 409


def test_nobody_decides_for_a_party_or_sets_its_rules(world):
    case, rule = world.case(world.plantation(10)), {"materiality_pct": 50, "verification_years": 5, "grace_months": 12}
    for party in (world.proponent, world.body):
        user = member(f"both-{party.kind}", party, "viewer")
        Membership.objects.create(organisation=world.office, user=user, role="manager")
        for subject, action in ((case, "register"), (case, "return-it"), (rules.Rules(), "change")):
            reply = post(user, subject, action, country="X", reason="R", **rule)
            assert (reply.status_code, f"belonged to {party}" in reply.json()["detail"]) == (403, True)


@pytest.mark.parametrize("why", ["in doubt", "withdrawn", "a slip"])
def test_discredited_plots_earn_nothing_again_even_from_a_file_saved_anew(world, held, why):
    project = held.batch.listing.project
    if why == "withdrawn":
        opinions.withdraw_opinion(world.verifier, held.batch.issuance.case.review, reason="The plots were made up")
    reply = post(world.registry, Transaction.objects.get(), "undo", reason="R", data_in_doubt=why == "in doubt")
    assert reply.status_code == 200
    world.replace_file(project, "2007.csv", plots_at(10) + b"\n")
    case = world.case(project, "2007")
    if why != "a slip":
        assert "The same closing inventory is submitted again" in blocked(world, case)
        world.replace_file(project, "2007.csv", plots_at(4))
        case = world.case(project, "2007")
    assert world.approved(case).issuance.net_tco2e == pytest.approx(11_000 if why == "a slip" else 4400)
