from datetime import date, timedelta

import pytest
from django.db import IntegrityError, transaction

from standbook.web.accounts.models import Membership
from standbook.web.common import blobs
from standbook.web.projects.models import RunResult
from standbook.web.registry import balances
from standbook.web.registry.models import Case, Issuance, Listing
from standbook.web.registry.services import deciding, standing
from standbook.web.verification.models import Policy
from standbook.web.verification.services import opinions
from tests.plantation import plots_at
from tests.web.world import client_of, member, post, read


def refusal(user, case, action, status=409, **given):
    reply = post(user, case, action, **given)
    assert reply.status_code == status, reply.content
    return reply.json()["detail"]


def test_an_issuance_needs_registration_and_two_members_of_staff(world):
    case = world.case(project := world.plantation(10), "2007")
    assert "not registered yet" in refusal(world.registry, case, "propose")
    listing = world.registered(project)
    assert "awaiting a decision" in refusal(world.registry, case, "approve")
    for outsider in (world.developer, member("viewer", world.office, "viewer")):
        refusal(outsider, case, "propose", 403)
    refusal(world.verifier, case, "propose", 404)
    deciding.propose(world.registry, case)
    assert "second member of staff" in refusal(world.registry, case, "approve", 403)
    assert balances.totals_of(listing) == balances.Totals()
    assert post(world.approver, case, "approve").status_code == 200
    assert "is approved" in refusal(world.approver, case, "approve")
    assert balances.totals_of(listing) == balances.Totals(issued=11_000, held=9_900, buffer=1_100)
    assert [each.serials() for each in listing.batches.all()] == [
        f"{listing.code}-2007-1-9900",
        f"{listing.code}-2007-9901-11000",
    ]
    assert "accounted for" in refusal(world.developer, project, "submit", period="2007", body=str(world.body.pk))


def test_staff_do_not_decide_on_their_own_work(world):
    case = world.case(world.plantation(10))
    for user in (world.developer, world.verifier):
        Membership.objects.create(organisation=world.office, user=user, role="manager")
        assert "a colleague has to decide" in refusal(user, case, "register", 403, country="X")


def test_a_case_shows_the_remainder_that_it_takes_over(world):
    project = world.registered(world.plantation(10.0005, 20.001)).project
    world.issued(project, "2007")
    page = client_of(world.registry).get(world.case(project, "2008").get_absolute_url()).text
    # Each period has 11,000.55 t, of which a tenth is the buffer's.
    assert "0.55 t CO₂e are brought forward from earlier periods, and 1.10 are carried" in page


def test_staff_are_told_of_an_earlier_adverse_opinion(world):
    project = world.plantation(10)
    review = world.under_review(project)
    opinions.propose_opinion(world.verifier, review, kind="adverse", work="A visit", statement="No trees there.")
    opinions.sign(world.reviewer, review, reviewed=True)
    page = client_of(world.registry).get(world.case(project).get_absolute_url())
    assert "gave an adverse opinion on these very inputs: No trees there." in page.text


def test_a_later_revision_supersedes_the_opinion(world):
    project = world.registered(world.plantation(10)).project
    case = world.case(project, "2007")
    deciding.propose(world.registry, case)
    world.replace_file(project, "2007.csv", plots_at(50))
    world.submitted(project, "2007")
    assert "superseded" in refusal(world.approver, case, "approve")


def test_a_result_that_does_not_recompute_is_not_issued(world, monkeypatch):
    project, create = world.registered(world.plantation(10)).project, RunResult.objects.create

    def forged(documents, **rest):
        report = blobs.read(documents["report"])
        assert b"11000.0" in report
        return create(documents={"report": blobs.store(report.replace(b"11000.0", b"12000.0"))}, **rest)

    monkeypatch.setattr(RunResult.objects, "create", forged)
    assert "Recomputation:" in refusal(world.registry, world.case(project, "2007"), "propose")


def test_periods_are_issued_in_order_and_the_database_refuses_a_second_issuance(world):
    listing = world.registered(world.plantation(10, 20))
    second = world.case(listing.project, "2008")
    assert "from 1 January 2007 have to be verified" in refusal(world.registry, second, "propose")
    first = world.issued(listing.project, "2007")
    row = {"listing": listing, "net_tco2e": 1, "buffer_tco2e": 0, "proposed_by": world.registry}
    row |= {"approved_by": world.approver, "case": second, "last_day": date(2008, 12, 31)}
    for wrong in ({"case": first}, {"first_day": date(2007, 12, 31)}, {"approved_by": world.registry}):
        with pytest.raises(IntegrityError), transaction.atomic():
            Issuance.objects.create(**row | {"first_day": date(2008, 1, 1)} | wrong)
    assert Issuance.objects.create(**row, first_day=date(2008, 1, 1))


def test_lowering_an_issued_inventory_does_not_earn_its_tonnes_again(world):
    listing = world.credits(10, 20).batch.listing
    world.replace_file(listing.project, "2007.csv", plots_at(4))
    assert world.issued(listing.project, "2008").review.latest.net_tco2e == pytest.approx(17_600)
    assert balances.totals_of(listing).issued == 22_000


def test_returning_rejecting_suspending_and_reinstating(world):
    project, body = world.plantation(10), str(world.body.pk)
    deciding.return_it(world.registry, world.case(project), reason="The title is missing")
    assert "The title is missing" in read(world.developer, "/notices/")["results"][0]["text"]
    assert read(world.developer, "/to-do/")["results"][0]["text"] == "Put right what the registry returned"
    listing = world.registered(project)
    standing.suspend(world.registry, listing, reason="A complaint")
    case = world.case(project, "2007")
    assert "is suspended" in refusal(world.registry, case, "propose")
    standing.reinstate(world.registry, listing, reason="It was groundless")
    assert post(world.registry, case, "propose").status_code == 200

    other = world.plantation(10, west=1)
    deciding.reject(world.registry, world.case(other), reason="Not a forest")
    assert "Not a forest" in refusal(world.developer, other, "submit", body=body)
    assert [each.state for each in Case.objects.all()] == ["returned", "approved", "proposed", "rejected"]


@pytest.mark.parametrize(
    ("verified", "grace", "due"),
    [
        (date(2016, 12, 31), 12, date(2022, 12, 31)),
        (date(2016, 8, 31), 6, date(2022, 2, 28)),
        (date(2017, 2, 28), 6, date(2022, 8, 28)),
    ],
)
def test_a_verification_falls_due_by_the_calendar(world, on_day, monkeypatch, verified, grace, due):
    listing = world.registered(world.plantation(10))
    Listing.objects.update(verified_until=verified, committed_until=date(2040, 1, 1))
    listing.refresh_from_db()
    monkeypatch.setattr(Policy, "current", lambda: Policy(verification_years=5, grace_months=grace))
    assert standing.due_on(listing) == due
    for day in (due, due + timedelta(1)):
        on_day(day.year, day.month, day.day)
        assert standing.overdue(Listing.objects.all()).exists() == (day > due)


def test_a_verification_is_overdue_after_five_years_and_the_grace(world, on_day):
    listing = world.credits(10).batch.listing
    for day, is_overdue in (((2013, 12, 31), False), ((2014, 1, 1), True)):
        on_day(*day)
        assert ("is overdue" in client_of(None).get(f"/registry/projects/{listing.code}/").text) == is_overdue
        assert (listing.code in client_of(world.registry).get("/cases/").text) == is_overdue
