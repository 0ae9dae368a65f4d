import io
import zipfile

import pytest

from standbook.web.accounts.models import Membership
from standbook.web.administration import services as accounts
from standbook.web.verification.services import engaging, submitting
from tests.builders import pdf_text
from tests.cli.running import standbook
from tests.plantation import plots_at
from tests.web.world import client_of, content_of, post, read


def refusal(world, project, period=""):
    reply = post(world.developer, project, "submit", body=str(world.body.pk), period=period)
    assert reply.status_code == 409
    return reply.json()["detail"]


def test_a_submission_needs_a_complete_eligible_project_and_a_current_run(world):
    project = world.example("alberta-worked")
    assert "needs a run" in refusal(world, project)
    world.run(project)
    assert "needs a run" in refusal(world, project, "first")
    world.edit(project, {"project:site": "Somewhere else"})
    assert "needs a run" in refusal(world, project)
    world.edit(project, {"project:description": None})
    world.run(project)
    assert "not complete" in refusal(world, project)
    world.edit(project, {"project:description": "Poplar", "eligibility:non_treed.met": False})
    world.run(project)
    assert "ineligible" in refusal(world, project)
    assert "Alberta" in refusal(world, project)
    assert not project.reviews.exists()
    world.edit(project, {"eligibility:non_treed.met": True})
    world.submitted(project)
    assert "under review already" in refusal(world, project)


def test_edits_stay_out_of_sight_until_they_are_resubmitted_and_then_show_as_changes(world):
    project = world.plantation(10)
    review = world.under_review(project, "2007")
    at, first = review.get_absolute_url(), review.latest.sha256
    assert "Nothing has changed" in post(world.developer, review, "resubmit", note="None").json()["detail"]

    world.edit(project, {"project:name": "Unsubmitted name", "reversibility:buffer_pct.value": 20})
    world.replace_file(project, "2007.csv", plots_at(9))
    for page in ("", "revisions/1/steps/project/", "revisions/1/documents/report/", "opinion/"):
        assert "Unsubmitted" not in client_of(world.verifier).get(at + page).text
    assert client_of(world.verifier).get(project.get_absolute_url()).status_code == 404

    world.run(project, "2007")
    submitting.resubmit(world.developer, review, note="Measured again")
    second, earlier = read(world.verifier, f"{at}revisions/")["results"]
    assert earlier["sha256"] == first != second["sha256"]
    assert [each["result"]["totals"]["net_tco2e"] for each in (earlier, second)] == pytest.approx([11_000, 9_900])
    page = client_of(world.verifier).get(f"{at}revisions/2/changes/").text
    for words in ("Unsubmitted name", "2007.csv", "Buffer", "−1,100"):
        assert words in page
    assert content_of(client_of(world.verifier).get(f"{at}revisions/1/files/{earlier['files']['2007.csv']}/")) == (
        plots_at(10)
    )


def test_nobody_verifies_an_organisation_that_they_belong_or_belonged_to(world):
    review = world.submitted(world.plantation(10))
    membership = Membership.objects.create(organisation=world.proponent, user=world.colleague, role="viewer")
    assert "belongs or belonged" in post(world.colleague, review, "accept", **world.team).json()["detail"]
    accounts.end_membership(world.developer, membership)
    assert post(world.colleague, review, "accept", **world.team).status_code == 404
    for role, named in (("lead", world.colleague.email), ("members", [world.colleague.email])):
        assert post(world.verifier, review, "accept", **world.team | {role: named}).status_code == 400

    engaging.accept(world.verifier, review, **world.team)
    Membership.objects.create(organisation=world.proponent, user=world.verifier, role="viewer")
    assert post(world.verifier, review, "check-step", step="project").status_code == 403


def test_the_technical_reviewer_takes_no_other_part_and_conflicts_are_declared(world):
    review = world.submitted(world.plantation(10))
    for wrong in ({"reviewer": world.verifier.email}, {"members": [world.reviewer.email]}, {"no_conflict": False}):
        assert post(world.verifier, review, "accept", **world.team | wrong).status_code == 400
    engaging.accept(world.verifier, review, **world.team)
    swapped = {"lead": world.colleague.email, "reviewer": world.verifier.email, "no_conflict": True}
    assert "no other part" in post(world.verifier, review, "change-team", **swapped).json()["detail"]


def test_the_package_verifies_against_the_servers_hash(world, work, tmp_path):
    review = world.under_review(world.example("alberta-worked"), "second")
    at, client = review.latest.get_absolute_url(), client_of(world.verifier)
    assert client.get(f"{at}package/").status_code == 409
    work("package")
    (tmp_path / "package.zip").write_bytes(package := content_of(client.get(f"{at}package/")))
    done = standbook("verify", tmp_path / "package.zip")
    assert done.exit_code == 0
    assert review.latest.sha256 in done.stdout
    archive = zipfile.ZipFile(io.BytesIO(package))
    assert content_of(client.get(f"{at}workbook/")) in map(archive.read, archive.namelist())
    assert "Monitoring report" in pdf_text(content_of(client.get(f"{at}documents/report/pdf/")))


def test_what_a_verifier_is_shown_first(world):
    late = {"inventories:inventories.1.measured_on": "2019-06-01"}
    review = world.under_review(world.example("am0010-worked", late), "second")
    first = read(world.verifier, f"{review.latest.get_absolute_url()}attention/")
    assert any("0.47" in each["text"] and "in place of 0.5" in each["text"] for each in first["overridden_defaults"])
    assert any("rows are left out" in each["text"] for each in first["excluded_rows"])
    assert any(each["tone"] == "warning" and "213 days from" in each["text"] for each in first["checks"])
    assert "The project is not validated" in first["standing"]
    assert "Readings of the standard" in client_of(world.verifier).get(review.get_absolute_url()).text


def test_a_checklist_goes_stale_when_its_step_changes(world):
    review = world.under_review(project := world.plantation(10))

    def status(key):
        review.refresh_from_db()
        return read(world.verifier, f"{review.latest.get_absolute_url()}steps/{key}/")["status"]

    for key in ("project", "reversibility"):
        items = read(world.verifier, f"{review.latest.get_absolute_url()}steps/{key}/")["checklist"]
        post(world.verifier, review, "check-step", step=key, checked=list(items))
    world.edit(project, {"reversibility:buffer_pct.value": 20})
    world.run(project)
    submitting.resubmit(world.developer, review, note="More buffer")
    assert [*map(status, ("project", "reversibility", "land"))] == [
        "Checked",
        "Changed since it was checked",
        "Not checked",
    ]


def test_people_are_told_in_the_app_and_by_mail_where_it_is_set_up(world, work, settings, mailoutbox):
    review = world.submitted(world.plantation(10))
    work("mail")
    assert (mailoutbox, read(world.colleague, "/notices/")["count"]) == ([], 1)
    assert read(world.verifier, "/to-do/")["results"][0]["text"] == "Accept or decline"

    settings.HAS_MAIL, settings.SITE_URL = True, "https://standbook.example"
    engaging.accept(world.verifier, review, **world.team)
    work("mail")
    assert {each.to[0] for each in mailoutbox} == {world.developer.email, world.reviewer.email}
    assert all(f"https://standbook.example{review.get_absolute_url()}" in each.body for each in mailoutbox)
    assert "has accepted it" in client_of(world.developer).get("/notices/").text
    assert read(world.developer, "/notices/")["results"][0]["is_read"]
