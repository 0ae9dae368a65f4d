import io
import json
import re
from html import unescape

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from standbook.quantifying.calculating import quantify
from standbook.web.inventory.models import Plot
from standbook.web.inventory.services import questions
from standbook.web.inventory.services.store import inventory_of
from standbook.web.projects.services import editing, folders
from standbook.web.workspace.wizard import outcome
from tests.builders import example
from tests.field import rows_of

TREES = b"Plot,Tree,DBH,area_m2,stratum_area_ha\n<b>1,1,20,100,10\n2,1,40,100,10\n"


@pytest.fixture
def page(team, project, browser_of, form_in):
    """Posts an inventory's page back as the browser would, with some changes."""
    editing.save_page(team.manager, project, "equations", {"method": "equation", "equation": "10*D"}, 0)
    visits = [{"id": f"i{year}", "name": str(year), "measured_on": f"{year}-01-01"} for year in (2020, 2025)]
    editing.save_page(team.manager, project, "inventories", {"inventories": visits}, 0)
    client = browser_of(team.editor)

    def post(key="i2020", upload=None, meaning=None, **more):
        url = f"/projects/{project.pk}/steps/inventory.{key}/"
        form = form_in(client.get(url))
        if upload:
            more |= {"action": "attach:trees.file", "file": SimpleUploadedFile("trees.csv", upload)}
        if meaning:
            more[next(name for name, value in form.items() if value == "DBH").replace(".heading", ".meaning")] = meaning
        return client.post(url, form | more).text

    post.client = client
    return post


def test_columns_are_previewed_corrected_and_remembered(page, project, team, api_of, work):
    assert "Diameter: choose its unit" in page(upload=TREES)
    assert "data-working" in page(start="import")
    work("import")
    assert "1 error, so nothing was imported" in page()
    assert not Plot.objects.exists()
    assert rows_of(b"".join(page.client.get(f"/projects/{project.pk}/imports/1/findings/")))[0]["column"] == "DBH"

    page(meaning="dbh_cm", start="import")
    work("import")
    assert "Carbon by pool, 2020" in page()
    assert "<b>1" not in page()
    assert list(Plot.objects.values_list("name", flat=True)) == ["<b>1", "2"]

    assert "choose its unit" not in page("i2025", upload=TREES.replace(b",40,", b",44,"))
    api, step = api_of(team.editor), f"/api/v1/projects/{project.pk}/steps/inventory.i2025/"
    assert api.get(f"{step}stocks/").status_code == 409
    assert api.post(f"{step}import/").json()["number"] == api.post(f"{step}import/").json()["number"] == 3
    work("import")
    assert api.get(f"{step}stocks/").json()["pools"]["live_above"]["mean_tc_ha"] == pytest.approx(16)
    assert "Paired on 2 permanent plots" in page("i2025")


def test_a_new_upload_is_a_new_version_and_the_old_result_is_not_shown_for_it(page, project, work):
    page(upload=TREES)
    page(meaning="dbh_cm", start="import")
    work("import")
    changed = page(upload=TREES.replace(b",40,", b",44,"))
    assert "changed since the last import" in changed
    assert "Carbon by pool" not in changed
    page(start="import")
    work("import")
    *_, original = re.findall(r'href="([^"]*/imports/\d/files/[^"]*)"', page())
    assert b"".join(page.client.get(original)) == TREES
    assert project.imports.count() == 2


def test_an_import_that_ends_while_its_page_is_drawn_is_asked_about_again(page, work, monkeypatch):
    page(upload=TREES)
    page(meaning="dbh_cm", start="import")
    calls, preview = [], outcome.preview

    def then_finish(*arguments):
        calls.append(preview(*arguments))
        if len(calls) == 2:
            work("import")
        return calls[-1]

    monkeypatch.setattr(outcome, "preview", then_finish)
    assert "data-working" in page()
    assert "Carbon by pool" in page()


@pytest.fixture
def monitored(team, work):
    created = folders.create_from_example(team.manager, team.organisation, "nipawin-monitored")
    work("import")
    return created


def test_a_period_runs_as_at_the_command_line_and_traces_to_its_trees(monitored, team, api_of, work):
    api, base = api_of(team.editor), f"/api/v1/projects/{monitored.pk}/"
    assert [api.get(f"{base}{each}/").json()["count"] for each in ("parcels", "strata", "periods")] == [20, 7, 2]
    assert api.post(f"{base}runs/", {"period": "third"}).status_code == 400
    api.post(f"{base}runs/", {"period": "second"})
    work()
    expected = quantify(example("nipawin-monitored").project, "second").summary()
    assert api.get(f"{base}runs/1/").json()["result"]["totals"] == pytest.approx(expected["totals"], rel=1e-12)

    waiting, seen = [api.get(f"{base}runs/1/report/").json()["totals"]["net"]["url"]], []
    while not (trace := api.get(waiting.pop()).json())["trees"] or not trace["trees"]["rows"]:
        seen.append(trace["figure"]["points"][0]["where"])
        waiting += [
            max(term["points"], key=lambda each: each["value"])["url"]
            for term in reversed(trace["terms"])
            if term["points"]
        ]
    assert {each.split()[0] for each in seen if each} >= {"vintage", "stratum", "plot"}
    weights = sum(row["above_kg"] * row["trees_per_ha"] for row in trace["trees"]["rows"])
    assert trace["figure"]["points"][0]["value"] == pytest.approx(weights / 1000)


def test_the_listed_land_follows_the_pages(monitored, team, api_of):
    editing.save_page(
        team.manager,
        monitored,
        "land",
        {"parcels": {"given_by": "typed", "areas": [{"name": "A", "area_acres": 10}]}},
        1,
    )
    parcels, strata = (
        api_of(team.viewer).get(f"/api/v1/projects/{monitored.pk}/{each}/").json()["results"]
        for each in ("parcels", "strata")
    )
    assert (parcels, strata) == ([{"name": "A", "area_ha": pytest.approx(4.0468564224), "geometry": None}], [])


@pytest.mark.parametrize(
    ("tiles", "allowed"),
    [("", "data:;"), ("https://{s}.tiles.example/{z}/{x}/{y}.png", "data: https://*.tiles.example;")],
)
def test_a_base_layer_only_where_a_tile_server_is_configured(monitored, team, browser_of, settings, tiles, allowed):
    settings.TILE_URL = tiles
    response = browser_of(team.viewer).get(f"/projects/{monitored.pk}/steps/land/")
    assert json.loads(unescape(re.search(r'data-map="([^"]*)"', response.text)[1]))["tiles"] == tiles
    assert allowed in response["Content-Security-Policy"]


def buttons_in(html):
    return {unescape(label): action for action, label in re.findall(r'data-action="(answer:[^"]*)">([^<]*)', html)}


@pytest.mark.parametrize("is_large", [False, True])
def test_the_page_asks_all_its_questions_and_a_button_answers_each(page, project, work, monkeypatch, is_large):
    trees = (
        "Plot,DBH,<i>condition: %,count,area_m2,stratum_area_ha\n"
        "1,20,live,2,100,10\n1,30,dead,1,100,10\n2,40,live,,100,10\n"
    )
    monkeypatch.setattr(questions, "_MOST_BYTES", 0 if is_large else 1000)
    html = page(upload=(trees + "\n" * is_large).encode())
    if is_large:
        assert not buttons_in(html)
        page(start="import")
        work("import")
        html = page()
    assert "3 questions about the files" in html
    assert "<i>condition" not in html
    for label in ("Diameter, cm", "Status", "A blank count means no trees"):
        html = page(action=buttons_in(html)[label])
    assert not buttons_in(html)
    page(start="import")
    work("import")
    assert all(each in page() for each in ("a count of no trees", "As the developer answered: A blank count"))
    assert inventory_of(project.imports.first().result).plots["above_biomass"].to_list() == [40, 0]
    assert "not an answer" in page(action="answer:e30=")


def test_the_api_lists_the_questions_with_where_to_answer(page, project, team, api_of):
    page(upload=TREES)
    (asked,) = (
        api_of(team.viewer).get(f"/api/v1/projects/{project.pk}/steps/inventory.i2020/questions/").json()["questions"]
    )
    assert asked["answers"][0] == {
        "label": "Diameter, cm",
        "path": "trees.columns",
        "row": {"heading": "DBH", "meaning": "dbh_cm"},
    }


def test_a_crews_forms_are_linked_from_the_design_and_from_an_inventory(monitored, team, browser_of):
    client = browser_of(team.viewer)
    for step, has_trees in (("sampling", False), ("inventory.i2016", True)):
        html = client.get(f"/projects/{monitored.pk}/steps/{step}/").text
        assert "field-sheet.pdf" in html
        form = b"".join(client.get(re.search(r'href="([^"]*xlsform.xlsx/)"', html)[1]))
        lists = {row[0] for row in openpyxl.load_workbook(io.BytesIO(form))["choices"].values}
        assert ("plots" in lists, "known" in lists) == (True, has_trees)
