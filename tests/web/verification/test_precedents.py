"""What one review finds reaches the next, and the registry. The plantation's first year nets 11,000 t CO₂e."""

import pytest

from standbook.web.accounts.models import Organisation
from standbook.web.actions.fields import Upload
from standbook.web.demo import story
from standbook.web.registry.services import rules
from standbook.web.verification.services import cruises, engaging, misstatements, opinions, submitting
from tests.plantation import plots_at
from tests.web.sharing import built_once
from tests.web.world import blocked, checks_on, client_of, member, post, read

STATED = {"kind": "positive", "work": "A visit", "statement": "Fair"}


@pytest.fixture
def review(world):
    return built_once(lambda: world.under_review(world.registered(world.plantation(10)).project, "2007"))


def under_a_new_id(world, project):
    page = world.pages_of(project)["period.2007.poplar"]
    world.edit(project, {"periods:periods.0.id": "anew"})
    world.edit(project, {"period.anew.poplar": page})
    return project, "anew"


def as_a_copy(world, project):
    return world.plantation(10, name="Another name"), "2007"


@pytest.mark.parametrize("again", [lambda world, project: (project, "2007"), under_a_new_id, as_a_copy])
def test_a_misstatement_follows_to_another_body(world, review, again):
    misstatements.log_misstatement(world.verifier, review, description="Too tall", tonnes=4290)
    submitting.withdraw(world.developer, review, reason="Another try")
    body = Organisation.objects.create(name="Another body", kind="verifier")
    lead, reviewer = member("lead", body), member("second", body)
    project, period = again(world, review.project)
    world.run(project, period)
    second = submitting.submit(world.developer, project, period=period, body=str(body.pk))
    engaging.accept(lead, second, lead=lead.email, reviewer=reviewer.email, no_conflict=True)
    assert "4,290.00 t CO₂e, above the materiality" in post(lead, second, "propose-opinion", **STATED).json()["detail"]
    assert "Logged by Test verifier" in client_of(lead).get(f"{second.get_absolute_url()}opinion/").text


def test_clearing_it_with_nothing_corrected_does_not_get_past_the_registry(world, review):
    second = world.under_review(*under_a_new_id(world, review.project))
    misstatements.log_misstatement(world.verifier, review, description="Too tall", tonnes=4290)
    misstatements.clear(world.verifier, second.misstatements.get(), reason="Looks fine")
    assert "“Too tall”. This review cleared it: “Looks fine”. The net has not" in blocked(
        world, world.concluded(second)
    )


def test_a_failed_cruise_and_an_adverse_opinion_follow_a_period_that_is_given_a_new_id(world, review):
    draw = cruises.draw_plots(world.verifier, review, inventory="inventory.i2007")
    cruises.measurements(world.verifier, draw, file=Upload("mine.csv", plots_at(6)))
    story.work_off("analysis")
    opinions.propose_opinion(world.verifier, review, **STATED | {"kind": "adverse", "statement": "Too few trees."})
    opinions.sign(world.reviewer, review, reviewed=True)
    second = world.under_review(*under_a_new_id(world, review.project))
    for user, is_told in ((world.verifier, True), (world.developer, False)):
        assert ("The same files are submitted" in client_of(user).get(second.get_absolute_url()).text) == is_told
    case = world.concluded(second)
    assert "disagree" in blocked(world, case)
    assert "Too few trees." in checks_on(world, case)["Earlier opinion"]

    world.replace_file(review.project, "2007.csv", plots_at(6))
    assert "Other files are submitted now" in checks_on(world, world.issued(review.project, "anew"))["Check cruise"]


def test_a_review_keeps_the_materiality_that_it_began_with(world, review):
    misstatements.log_misstatement(world.verifier, review, description="Too tall", tonnes=4290)
    rules.change(world.registry, rules.Rules(), materiality_pct=50, verification_years=5, grace_months=12)
    assert "materiality of 550.00" in post(world.verifier, review, "propose-opinion", **STATED).json()["detail"]
    assert read(world.verifier, world.submitted(review.project).get_absolute_url())["materiality"]["pct"] == 50


def test_an_opinion_waits_for_the_periods_end_and_states_its_terms(world, review, on_day):
    at = review.get_absolute_url()
    on_day(2007, 12, 31)
    assert "no opinion until it has ended" in post(world.verifier, review, "propose-opinion", **STATED).json()["detail"]
    on_day(2008, 1, 1)
    steps = read(world.verifier, f"{review.latest.get_absolute_url()}steps/")["count"]
    assert (
        f"{steps} of the {steps} steps are not checked" in client_of(world.verifier).get(f"{at}propose-opinion/").text
    )
    statement = "Example developer (the project is hypothetical) showed us round."
    terms = {"assurance": "limited", "accreditation": "Made-up board, no. 7", "statement": statement}
    post(world.verifier, review, "propose-opinion", **STATED | terms)
    for page in ("opinion/", "sign/"):
        assert "[withheld] showed us round." in client_of(world.reviewer).get(at + page).text
    opinions.sign(world.reviewer, review, reviewed=True)
    story.work_off("recompute")
    world.approved(review.case)
    public = read(None, "/public/serials/1/")["verification"]
    assert (terms | {"statement": "[withheld] showed us round."}).items() <= public.items()
    assert "from 1 January 2007 to 31 December 2007" in public["scope"]
