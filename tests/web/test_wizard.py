import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from standbook.examples import example_folders
from standbook.web.projects.models import Change, HeldEdit
from standbook.web.projects.services import drafts, editing, folders, runs

MARKUP = '"><img src=x onerror=alert(1)>'


def step(project, key):
    return f"/projects/{project.pk}/steps/{key}/"


def stored(project, key):
    return drafts.load(project).sheets[key].raw


@pytest.fixture
def save(team, project, browser_of, form_in):
    client = browser_of(team.editor)

    def post(key, changes):
        return client.post(step(project, key), form_in(client.get(step(project, key))) | changes)

    return post


@pytest.mark.parametrize("name", example_folders())
def test_posting_any_page_back_untouched_changes_nothing(name, team, browser_of, form_in):
    project, client = folders.create_from_example(team.manager, team.organisation, name), browser_of(team.editor)
    before = project.changes.count()
    for key in drafts.load(project).sheets:
        assert client.post(step(project, key), form_in(client.get(step(project, key)))).status_code == 200
    assert project.changes.count() == before


def test_a_wrong_value_is_kept_with_its_error_and_stops_the_run(save, project, team, browser_of, form_in):
    save("project_stocks.a", {"f.table.rows.2.trees": "six"})
    client = browser_of(team.editor)
    page = client.get(step(project, "project_stocks.a"))
    assert form_in(page)["f.table.rows.2.trees"] == "six"
    assert "Row 3, Trees above ground: “six” is not a number." in page.text
    refused = client.post(f"/projects/{project.pk}/runs/start/", follow=True)
    assert "cannot run yet" in refused.text
    assert f"{step(project, 'project_stocks.a')}?missing=1#f-table-rows-2-trees" in refused.text
    assert not project.runs.exists()


def test_an_answer_that_stops_applying_comes_back(save, project, form_in):
    table = stored(project, "project_stocks.a")["table"]
    save("project_stocks.a", {"f.trees.method": "constant"})
    save("project_stocks.a", {"f.trees.opening.value": "4"})
    assert "3,300" in save("project_stocks.a", {"f.trees.method": "table"}).text
    assert stored(project, "project_stocks.a") == {"trees": {"method": "table", "opening": 4}, "table": table}


def test_an_error_sits_on_the_row_that_the_user_sees(save):
    blanked = {"f.table.rows.1.year": "", "f.table.rows.1.trees": "", "f.table.rows.3.trees": "x"}
    page = save("project_stocks.a", blanked).text
    assert re.findall(r'name="f\.(table\.rows\.\d\.trees)"[^>]*aria-invalid', page) == ["table.rows.3.trees"]


def test_rows_and_items_are_added_and_removed(save, project, form_in):
    inserted = form_in(save("project_stocks.a", {"action": "insert:table:1"}))
    assert [inserted[f"f.table.rows.{row}.year"] for row in range(3)] == ["0", "", "1"]
    save("project_stocks.a", {"action": "remove:table:0"})
    assert [row["year"] for row in stored(project, "project_stocks.a")["table"]["rows"]] == [1, 2, 3]
    save("secondary_effects.a", {"action": "add:effects::Herbicide"})
    assert stored(project, "secondary_effects.a")["effects"][0]["kind"] == "upstream"


def test_a_removed_activity_comes_back_whole_from_the_history(save, project, team, browser_of):
    before = drafts.load(project).data
    save("activities", {"action": "remove:activities:0"})
    assert "pools.a" not in drafts.load(project).sheets
    browser_of(team.editor).post(f"/projects/{project.pk}/changes/{project.changes.first().pk}/restore/")
    assert drafts.load(project).data == before


def test_a_failed_upload_still_saves_what_was_typed(save, project):
    upload = SimpleUploadedFile("s.csv", b"year;trees\n0;0\n3;1.500\n")
    page = save("project_stocks.a", {"f.assumptions": "Typed", "action": "upload:table", "file": upload})
    assert "“1.500” could mean 1.5 or 1500" in page.text
    assert stored(project, "project_stocks.a")["assumptions"] == "Typed"
    upload.seek(0)
    save("project_stocks.a", {"action": "upload:table", "file": upload, "decimal": ","})
    assert stored(project, "project_stocks.a")["table"]["rows"][1] == {"year": 3, "trees": 1500}


def test_evidence_is_attached_served_as_a_download_and_kept_while_in_use(save, project, team, browser_of):
    for content in (b"<script>first</script>", b"second"):
        save("reversibility", {"action": "attach:buffer_pct", "file": SimpleUploadedFile("terms.html", content)})
    assert stored(project, "reversibility")["buffer_pct"] == {"value": 10, "evidence": "terms (2).html"}
    client = browser_of(team.editor)
    first, second = (
        f"/projects/{project.pk}/files/{project.files.get(name=name).pk}/" for name in ("terms.html", "terms (2).html")
    )
    served = client.get(f"{first}content/")
    assert served["Content-Disposition"] == 'attachment; filename="terms.html"'
    assert served["Content-Type"] == "application/octet-stream"
    assert "is in use at: Reversibility › Buffer" in client.post(f"{second}remove/", follow=True).text
    client.post(f"{first}remove/")
    assert [file.name for file in project.files.all()] == ["terms (2).html"]


def test_every_change_is_logged_with_who_before_and_after(save, project, team, browser_of):
    save("activities", {"f.activities.0.area_ha.value": "250"})
    change = project.changes.first()
    assert change.user == team.editor
    assert [each["activities"][0]["area_ha"] for each in (change.before, change.after)] == [100, 250]
    page = browser_of(team.viewer).get(f"/projects/{project.pk}/changes/").text
    assert "Project activities › Planting › Area</th><td>100</td><td>250</td>" in page
    for tamper in (change.save, change.delete, Change.objects.all().delete, lambda: project.changes.update(title="")):
        with pytest.raises(TypeError, match="append-only"):
            tamper()


@pytest.mark.parametrize(("prefer", "name"), [("mine", "Second's"), ("theirs", "First's")])
def test_the_second_editor_is_told_and_loses_nothing(team, project, browser_of, form_in, prefer, name):
    first, second, url = browser_of(team.manager), browser_of(team.editor), step(project, "project")
    opened = form_in(second.get(url))
    first.post(url, opened | {"f.name": "First's", "f.site": "North"})
    told = second.post(url, opened | {"f.name": "Second's", "f.developer": "Us"})
    assert (told.status_code, "Test manager changed this step" in told.text) == (409, True)
    assert stored(project, "project")["name"] == "First's"

    later = browser_of(team.editor)
    assert "Decide what stands" in later.get("/").text
    held = form_in(later.get(url))
    assert held["f.developer"] == "Us"
    first.post(url, form_in(first.get(url)) | {"f.notice": "Again"})
    again = later.post(url, held | {"prefer": prefer})
    assert again.status_code == 409
    assert later.post(url, form_in(again) | {"prefer": prefer}).status_code == 200
    assert stored(project, "project") == {
        "name": name,
        "site": "North",
        "developer": "Us",
        "notice": "Again",
        "duration_years": 3,
    }
    assert not HeldEdit.objects.exists()


def test_an_archived_project_cannot_be_edited(save, project, team):
    folders.set_archived(team.manager, project, True)
    assert "archived" in save("project", {"f.name": "Changed"}).text
    assert stored(project, "project")["name"] == "Trial"


@pytest.mark.parametrize(
    "changes",
    [
        {"version": "x"},
        {"version": "99", "f.name": "N"},
        {"f.name.deeper": "x"},
        {"f.unknown": "x"},
        {"f.programmes": "x"},
    ],
)
def test_a_form_of_the_wrong_shape_is_refused(save, changes):
    assert save("project", changes).status_code == 400


def test_users_text_stays_text_on_every_page(team, browser_of, work):
    project = folders.create_from_example(team.manager, team.organisation, "nipawin")

    def poisoned(raw, key=""):
        if isinstance(raw, dict):
            return {name: poisoned(each, name) for name, each in raw.items()}
        if isinstance(raw, list):
            return [poisoned(each) for each in raw]
        return f"{raw}{MARKUP}" if isinstance(raw, str) and (" " in raw or key in ("name", "activity_unit")) else raw

    runs.start_run(team.manager, project)
    for key, raw in drafts.load(project).data.pages.items():
        editing.save_page(team.manager, project, key, poisoned(raw), 1)
    runs.start_run(team.manager, project)
    work()
    figures = runs.report_of(project.runs.first()).graph.figures
    paths = [f"steps/{key}/" for key in drafts.load(project).sheets]
    paths += ["review/", "files/", "changes/", "runs/", "runs/2/report/", "runs/compare/?first=1&second=2"]
    paths += [f"runs/2/figures/{number}/" for number, each in enumerate(figures) if each.name][::4]
    client = browser_of(team.editor)
    for path in paths:
        page = client.get(f"/projects/{project.pk}/{path}").text
        assert "&lt;img src=x" in page, path
        assert "<img src=x" not in page, path


def test_the_running_result_adds_up(team, browser_of):
    project = folders.create_from_example(team.editor, team.organisation, "ifm-worked")
    page = browser_of(team.editor).get(step(project, "project")).text
    shown = {
        name: int(number.replace(",", "").replace("−", "-"))
        for name, number in re.findall(r"<dt>([\w: ]+)</dt><dd><a[^>]*>([−\d,]+)<", page)
    }
    assert shown["Project"] - shown["Baseline"] - shown["Less: market leakage"] - shown[
        "Less: uncertainty"
    ] == pytest.approx(186_846, abs=2)


@pytest.mark.parametrize(
    ("language", "read"), [("en-US,en;q=0.9", 5500), ("pt-BR", 5.5), ("", "5,500"), ("*", "5,500")]
)
def test_a_typed_comma_is_read_in_the_browsers_number_format(language, read, project, team, browser_of, form_in):
    client, url = browser_of(team.editor), step(project, "project_stocks.a")
    typed = form_in(client.get(url)) | {"f.table.rows.3.trees": "5,500", "f.assumptions": "5,500"}
    client.post(url, typed, headers={"Accept-Language": language})
    page = stored(project, "project_stocks.a")
    assert (page["table"]["rows"][3]["trees"], page["assumptions"]) == (read, "5,500")


def test_a_comma_that_someone_else_stored_is_not_settled_by_a_later_save(save, project, team, browser_of, form_in):
    save("activities", {"f.activities.0.area_ha.value": "5,500"})
    client, url = browser_of(team.editor), step(project, "activities")
    assert "could mean" in client.post(url, form_in(client.get(url)), headers={"Accept-Language": "de"}).text


def test_the_choice_of_how_errors_combine_shows_its_tonnes(team, browser_of):
    project = folders.create_from_example(team.editor, team.organisation, "ifm-worked")
    page = browser_of(team.editor).get(step(project, "opening")).text
    assert len(re.findall(r"” gives ([\d,]+) t CO₂e", page)) == 2
    assert "” gives 186,846 t CO₂e" in page


def test_the_check_page_leads_with_what_is_missing_and_folds_away_what_passed(team, browser_of):
    project = folders.create_from_example(team.editor, team.organisation, "alberta-worked")
    project.pages.filter(key="baseline").update(data={"is_burned": False})
    page = browser_of(team.editor).get(f"/projects/{project.pk}/review/").text
    assert page.index("Still needed to submit") < page.index("<details><summary>") < page.index("<b>Passed.</b>")
    assert "1 answer is missing, in 1 step. None holds the number back." in page


@pytest.mark.parametrize(
    ("key", "field", "stale"),
    [
        ("period.second", "f.management", []),
        ("period.first", "f.management", ["first"]),
        ("project", "f.site", ["", "first"]),
    ],
)
def test_a_run_goes_stale_only_when_what_it_rests_on_changes(key, field, stale, team, browser_of, form_in, work):
    project, client = (
        folders.create_from_example(team.editor, team.organisation, "alberta-worked"),
        browser_of(team.editor),
    )
    work("import")
    started = [runs.start_run(team.editor, project, period) for period in ("", "first")]
    work()
    client.post(step(project, key), form_in(client.get(step(project, key))) | {field: "Changed."})
    pages = {each.period: client.get(f"/projects/{project.pk}/runs/{each.number}/").text for each in started}
    assert [period for period, page in pages.items() if "The project has changed since" in page] == stale
    assert ("Changed: run again" in client.get("/").text) == bool(stale)
