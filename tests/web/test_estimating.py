from urllib.parse import urlsplit

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from standbook.web.projects.models import Project
from standbook.web.projects.services import drafts
from tests.cli.running import as_json
from tests.field import geojson, square

TEAK = {"zone": "tropical-rainforest", "species": "teak", "first_year": 2030}


def land():
    return SimpleUploadedFile("land.json", geojson(square(0, 0, 0.01)))


def test_the_api_gives_what_the_command_does(team, api_of):
    reply = api_of(team.editor).post("/api/v1/estimate/", TEAK | {"area_ha": 12}, format="json").json()
    fits = reply.pop("methodologies")
    assert reply == as_json(
        "estimate", "--zone", TEAK["zone"], "--species", "teak", "--first-year", 2030, "--area-ha", 12
    )
    assert [each["key"] for each in fits if not each["why_unfit"]][:2] == ["vm0047", "ghg-protocol"]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "Give an area or a boundary."),
        ({"area_ha": 1, "corners": "0,0\n0,1\n1,1"}, "not both"),
        ({"corners": "0,0\n0,1\n91,1"}, "Corner 3"),
        ({"area_ha": 1, "survival": 50}, "“survival” is not one of"),
        ({"area_ha": 1, "zone": "moon"}, "Choose from: tropical-rainforest"),
    ],
)
def test_the_api_names_what_is_wrong(given, cause, team, api_of):
    reply = api_of(team.editor).post("/api/v1/estimate/", TEAK | given, format="json")
    assert (reply.status_code, cause in str(reply.json())) == (400, True)


def test_the_api_makes_a_project_with_its_boundary_and_takes_a_default(team, api_of):
    api, given = api_of(team.editor), TEAK | {"file": land(), "methodology": "ghg-protocol", "continent": "asia"}
    url = f"/api/v1/projects/{api.post('/api/v1/estimate/project/', given, format='multipart').json()['id']}/"
    assert [each["name"] for each in api.get(f"{url}files/").json()["results"]] == ["land.json"]
    step = api.get(f"{url}steps/project_stocks.planting/").json()
    label = next(each for each in step["defaults"]["roots.ratio"]["labels"] if "planted" in each)
    asked = {"path": "roots.ratio", "take": label, "version": step["version"]}
    reply = api.post(f"{url}steps/project_stocks.planting/default/", asked, format="json").json()
    assert reply["answers"]["roots"]["ratio"]["value"] == 0.325


def test_an_upload_outlasts_a_slip_elsewhere_on_the_form_and_serves_only_its_sender(team, browser_of):
    client = browser_of(team.editor)
    refused = client.post("/estimate/", TEAK | {"file": land(), "area_ha": "9,999", "years": "many"})
    assert "land.json: 123.09 ha" in refused.text
    address = client.post("/estimate/", TEAK | {"boundary": refused.context["form"]["boundary"].value()})["Location"]
    assert "Teak on 123.09 ha" in client.get(address).text
    start = f"/estimate/project/?{urlsplit(address).query}"
    asked = {"methodology": "ghg-protocol", "organisation": team.organisation.pk}
    assert browser_of(team.manager).post(start, asked).status_code == 400
    client.post(start, asked)
    assert list(drafts.load(Project.objects.get()).data.files) == ["land.json"]


@pytest.mark.parametrize(("language", "title"), [("en", "2,225.77 ha"), ("de", "2.23 ha")])
def test_acres_are_read_in_the_users_own_format(language, title, team, browser_of):
    given = TEAK | {"area_ha": "5,500", "in_acres": "on"}
    assert (
        title
        in browser_of(team.editor).post("/estimate/", given, follow=True, headers={"Accept-Language": language}).text
    )


def test_a_viewer_makes_no_estimate(team, browser_of):
    assert browser_of(team.viewer).post("/estimate/", TEAK | {"file": land()}).status_code == 403
