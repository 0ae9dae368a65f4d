"""The form shows what is filled in, and stores only what the user has changed."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from standbook.web.projects.services import drafts, folders
from tests.builders import example


@pytest.fixture
def form(team, browser_of, form_in):
    client, project = browser_of(team.editor), folders.create_empty(team.manager, team.organisation, "acr-ifm", "Woods")

    def post(key, changes=None):
        address = f"/projects/{project.pk}/steps/{key}/"
        reply = client.post(address, form_in(client.get(address)) | (changes or {}))
        return reply.text, drafts.load(project).sheets[key]

    return post


def test_starting_text_follows_the_design_until_it_is_edited(form):
    assert form("monitoring")[1].raw == {}
    form("sampling", {"f.target_pct.value": "7"})
    page, sheet = form("monitoring", {"f.harvests": "From the mill's tickets."})
    assert ("aims at ±7 %" in page, sheet.raw) == (True, {"harvests": "From the mill's tickets."})


def test_changing_the_projects_units_changes_no_number_that_is_typed(form):
    form("project", {"f.units": "us"})
    page, sheet = form("limits", {"f.largest_clearing.value": "600"})
    assert ('<select id="f-units"' in page, str(sheet.page.largest_clearing.unit)) == (False, "acres")
    form("project", {"f.units": "metric"})
    page, sheet = form("limits")
    assert ('<select id="f-units"' in page, str(sheet.page.largest_clearing.unit)) == (True, "acres")
    assert str(form("prices")[1].page.roading.unit) == "$/ha"


def test_a_picture_joins_a_long_answer_and_a_picker_offers_only_its_kind(form):
    def attach(name, content):
        upload = {"action": "attach:description", "file": SimpleUploadedFile(name, content)}
        return form("project", {"f.description": "Oaks."} | upload)

    assert "trees.csv is no PNG or JPEG" in attach("trees.csv", b"plot,dbh")[0]
    assert (
        attach("oaks.png", example().contents["site-sketch.png"])[1].raw["description"]
        == "Oaks.\n\n[Picture: oaks.png]"
    )
    assert '<option value="oaks.png"' in form("eligibility")[0]
    assert '<option value="oaks.png"' not in form("land", {"f.parcels.given_by": "map"})[0]
