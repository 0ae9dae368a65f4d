import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from jsonschema import Draft202012Validator

from tests.builders import example, pages
from tests.nipawin import assert_matches


def bytes_of(response):
    return b"".join(response.streaming_content)


@pytest.fixture
def api(team, api_of):
    return api_of(team.editor)


def test_a_project_goes_from_nothing_to_a_traced_result(api, work):
    base = (
        f"/api/v1/projects/{api.post('/api/v1/projects/', {'name': 'N', 'methodology': 'ghg-protocol'}).json()['id']}/"
    )
    assert api.post(f"{base}runs/").status_code == 400
    assert api.get(f"{base}result/").json()["blockers"][0]["path"] == "duration_years"
    for key, answers in pages().items():
        version = api.get(f"{base}steps/{key}/").json()["version"]
        assert api.put(f"{base}steps/{key}/", {"answers": answers, "version": version}).status_code == 200
    filled = api.post(f"{base}steps/project_stocks.a/table/", {"path": "table", "version": 1, "text": "0\t0\n3\t18"})
    assert filled.json()["insight"][1]["rows"][1][1]["value"] == 6
    assert api.post(f"{base}runs/").json()["job"]["state"] == "queued"
    work()
    assert api.get(f"{base}runs/1/").json()["result"]["totals"]["net_tco2e"] == pytest.approx(6600)
    for url in (
        api.get(f"{base}result/").json()["figures"]["net"],
        api.get(f"{base}runs/1/report/").json()["totals"]["net"]["url"],
    ):
        trace = api.get(url).json()
        while trace["terms"]:
            trace = api.get(trace["terms"][0]["points"][-1]["url"]).json()
        assert (trace["entered"]["page"], trace["figure"]["points"][0]["value"]) == ("project_stocks.a", 18)


def test_export_then_import_gives_the_same_project_and_result(api, work):
    first = api.post("/api/v1/projects/", {"example": "nipawin"}).json()
    exported = bytes_of(api.get(f"/api/v1/projects/{first['id']}/export/", HTTP_ACCEPT="application/zip"))
    second = api.post("/api/v1/projects/import/", {"file": SimpleUploadedFile("p.zip", exported)}, "multipart").json()[
        "project"
    ]
    assert second["inputs_sha256"] == first["inputs_sha256"] == example().project.data.sha256
    base = f"/api/v1/projects/{second['id']}/"
    api.post(f"{base}runs/")
    work()
    assert_matches("nipawin", api.get(f"{base}runs/1/").json()["result"])
    assert bytes_of(api.get(f"{base}runs/1/export/")) == exported


def test_a_broken_import_creates_nothing(api):
    refused = api.post("/api/v1/projects/import/", {"file": SimpleUploadedFile("p.zip", b"no")}, "multipart")
    assert (refused.status_code, refused.json()["detail"]) == (400, "p.zip is not a zip file, or is damaged.")
    assert api.get("/api/v1/projects/").json()["count"] == 0


def test_a_stale_edit_is_refused_or_merged(api, project):
    url, base = f"/api/v1/projects/{project.pk}/steps/reversibility/", {"buffer_pct": 10}
    api.put(url, {"answers": base | {"compensation": "First"}, "version": 1})
    stale = {"answers": {"buffer_pct": 20}, "version": 1}
    refused = api.put(url, stale)
    assert (refused.status_code, refused.json()["version"], refused.json()["theirs"][0]["after"]) == (409, 2, "First")
    assert api.put(url, stale | {"prefer": "theirs"}).json()["answers"] == {"buffer_pct": 20, "compensation": "First"}


def test_a_run_keeps_its_inputs_and_can_be_compared(api, project, work):
    base = f"/api/v1/projects/{project.pk}/"
    api.post(f"{base}runs/")
    trace = api.get(f"{base}result/").json()["figures"]["net"]
    api.put(f"{base}steps/reversibility/", {"answers": {"buffer_pct": 20}, "version": 1})
    assert api.get(trace).status_code == 409
    api.post(f"{base}runs/")
    assert api.get(f"{base}runs/1/compare/2/").status_code == 409
    work()
    compared = api.get(f"{base}runs/1/compare/2/").json()
    assert compared["inputs"] == [{"field": "Reversibility › Buffer", "before": "10", "after": "20"}]
    assert {each["of"]: round(each["difference"], 6) for each in compared["totals"]} == {
        "project": 0, "baseline": 0, "net": 0, "buffer": 330, "issuable": -330,
    }  # fmt: skip


def test_lists_are_paged(api, project):
    first = api.get(f"/api/v1/projects/{project.pk}/changes/?page_size=5").json()
    second = api.get(first["next"]).json()
    assert first["count"] == project.changes.count()
    assert len({each["id"] for each in first["results"] + second["results"]}) == 10


@pytest.mark.parametrize("answers", [[], "text", {"name": {"a": 1}}, {"nme": "x"}, None])
def test_answers_of_the_wrong_shape_are_refused(api, project, answers):
    assert (
        api.put(f"/api/v1/projects/{project.pk}/steps/project/", {"answers": answers, "version": 2}).status_code == 400
    )


def test_the_schema_is_valid_and_describes_the_examples(api):
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=io.StringIO())
    schema = api.get("/api/v1/schema/?format=json").json()
    assert all(each["summary"] for operations in schema["paths"].values() for each in operations.values())
    schemas = schema["components"]["schemas"]
    for key, raw in example().project.data.pages.items():
        Draft202012Validator(schemas[f"ghg-protocol.{key.partition('.')[0]}"]).validate(raw)
    assert not Draft202012Validator(schemas["ghg-protocol.activities"]).is_valid({"activities": [{"area_ha": -1}]})
