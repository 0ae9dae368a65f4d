from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser.acting import choose, faults_on, field, go_to, paste, saved
from tests.live import wait_for

SHARED_STEPS = ("land", "sampling", "equations", "felled", "inventor", "periods")


@pytest.fixture
def project(server):
    return f"/projects/{server.api('projects/', {'example': 'nipawin'})['id']}/"


def test_typing_is_not_disturbed_by_saving_and_survives_a_reload(page_of, project):
    page = page_of()
    page.goto(f"{project}steps/activities/")
    text = "Saved several times while it is being typed, with no key lost."
    field(page, "What will be done").clear()
    field(page, "What will be done").press_sequentially(text, delay=45)
    field(page, "Area").fill("-3")
    expect(page.locator("#f-activities-0-area_ha-notes")).to_contain_text("Must be more than 0, not −3")
    expect(page.locator("#running")).to_contain_text("This has to be put right")
    saved(page)
    page.reload()
    expect(field(page, "What will be done")).to_have_value(text)
    expect(field(page, "Area")).to_have_value("-3")


def test_what_is_typed_offline_is_saved_when_the_server_is_back(page_of, project):
    page = page_of()
    page.goto(f"{project}steps/project/")
    page.context.set_offline(True)
    field(page, "Location of the site").fill("Typed offline")
    expect(page.locator("#save-state")).to_contain_text("Not saved")
    page.context.set_offline(False)
    saved(page)
    page.reload()
    expect(field(page, "Location of the site")).to_have_value("Typed offline")


def test_a_grid_by_keyboard_paste_and_upload(page_of, project):
    page = page_of()
    page.goto(f"{project}steps/project_stocks.poplar/")
    page.get_by_role("button", name="Remove row 7", exact=True).click()
    expect(page.locator(".row-notes")).to_contain_text("year 7 is missing between 6 and 8")
    page.get_by_role("button", name="Insert a row above row 7", exact=True).click()
    saved(page)
    page.get_by_label("Year, row 6", exact=True).press("Enter")
    for cell in ("7", "4.69", "0.08", "0.7"):
        page.keyboard.type(cell, delay=120)
        page.keyboard.press("Tab")
    expect(page.locator("#running .total")).to_contain_text("6,892,600")

    paste(page, "Trees above ground, row 20", "57,050\n57,050")
    page.get_by_role("button", name="It means 57.05", exact=True).click()
    saved(page)
    expect(page.get_by_label("Trees above ground, row 21", exact=True)).to_have_value("57.05")

    upload = {"name": "s.csv", "mimeType": "text/csv", "buffer": b"Year;Trees;Roots;Soil\n21;1,5;0,5;1\n"}
    page.get_by_label("Upload CSV or xlsx").set_input_files(upload)
    expect(page.locator("#running .total")).to_contain_text("330,000")


def test_two_people_on_one_step(page_of, project):
    first, second = page_of(), page_of("editor")
    for page in (first, second):
        page.goto(f"{project}steps/project/")
    field(first, "Location of the site").fill("The first one's site")
    saved(first)
    field(second, "Developer and contact").fill("The second one's contact")
    expect(second.locator("#conflict")).to_contain_text("Demo developer changed this step")
    second.get_by_role("button", name="Combine both").click()
    saved(second)
    first.reload()
    for page in (first, second):
        expect(field(page, "Location of the site")).to_have_value("The first one's site")
        expect(field(page, "Developer and contact")).to_have_value("The second one's contact")


def test_a_link_followed_at_once_still_saves(page_of, project):
    page = page_of()
    page.goto(f"{project}steps/reversibility/")
    field(page, "Buffer").fill("50")
    go_to(page, "Monitoring plan")
    expect(page.locator("#running")).to_contain_text("3,446,300")


@contextmanager
def before_its_scripts_arrive(page, url):
    page.wait_for_load_state()
    page.route("**/js/fetching.js", lambda route: None)  # Every page's scripts import it.
    with page.expect_request("**/js/fetching.js"):
        page.goto(url, wait_until="commit")
    page.wait_for_function("document.readyState == 'interactive'")
    yield
    page.unroute("**/js/fetching.js")  # This lets the held request go.


def test_what_is_typed_before_the_scripts_arrive_is_saved(page_of, project):
    page = page_of()
    with before_its_scripts_arrive(page, f"{project}steps/reversibility/"):
        field(page, "Buffer").fill("50")
    expect(page.locator("#running")).to_contain_text("3,446,300")


def test_a_link_followed_before_the_scripts_arrive_waits_for_the_save(page_of, project):
    page = page_of()
    with before_its_scripts_arrive(page, f"{project}steps/reversibility/"):
        field(page, "Buffer").fill("50")
        page.get_by_role("navigation", name="Steps").get_by_role("link", name="Monitoring plan").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Monitoring plan")
    expect(page.locator("#running")).to_contain_text("3,446,300")


def test_a_file_or_a_button_used_before_the_scripts_arrive_acts_once(page_of, project):
    page, url = page_of(), f"{project}steps/project_stocks.poplar/"
    with before_its_scripts_arrive(page, url):
        page.get_by_role("button", name="Remove row 7", exact=True).dblclick()
    saved(page)
    page.reload()
    expect(page.locator(".row-notes")).to_contain_text("year 7 is missing between 6 and 8")
    upload = {"name": "s.csv", "mimeType": "text/csv", "buffer": b"Year;Trees;Roots;Soil\n21;1,5;0,5;1\n"}
    with before_its_scripts_arrive(page, url):
        page.get_by_label("Upload CSV or xlsx").set_input_files(upload)
    expect(page.locator("#running .total")).to_contain_text("330,000")


def test_a_column_pasted_before_the_scripts_arrive_fills_its_rows(page_of, project):
    page = page_of()
    with before_its_scripts_arrive(page, f"{project}steps/project_stocks.poplar/"):
        page.evaluate("text => navigator.clipboard.writeText(text)", "100\n105\n110")
        page.get_by_label("Trees above ground, row 19", exact=True).press("ControlOrMeta+V")
    for row, stock in ((19, "100"), (20, "105"), (21, "110")):
        expect(page.get_by_label(f"Trees above ground, row {row}", exact=True)).to_have_value(stock)


def test_leaving_before_the_scripts_arrive_is_questioned_once_something_is_typed(page_of, project):
    page, is_questioned = page_of(), "!dispatchEvent(new Event('beforeunload', {cancelable: true}))"
    with before_its_scripts_arrive(page, f"{project}steps/reversibility/"):
        assert not page.evaluate(is_questioned)
        field(page, "Buffer").fill("50")
        assert page.evaluate(is_questioned)
    saved(page)


def test_an_idle_page_that_follows_a_job_takes_in_edits_and_raises_no_conflict(page_of, project):
    busy, idle = page_of(), page_of()
    for page in (busy, idle):
        page.goto(f"{project}steps/project/")
    field(busy, "Location of the site").fill("Changed in another window")
    saved(busy)
    idle.locator("#insight").evaluate("each => each.dataset.working = ''")
    expect(field(idle, "Location of the site")).to_have_value("Changed in another window")
    field(idle, "Developer and contact").fill("Typed afterwards")
    saved(idle)
    busy.reload()
    expect(field(busy, "Location of the site")).to_have_value("Changed in another window")
    expect(field(busy, "Developer and contact")).to_have_value("Typed afterwards")
    expect(busy.locator("#conflict")).to_have_count(0)


def test_a_choice_made_before_the_scripts_arrive_shows_what_fits(page_of):
    page = page_of()
    with before_its_scripts_arrive(page, "/projects/new/"):
        choose(page, "What will you do?", "Plant trees, and harvest some")
    expect(page.locator(".option").filter(has_text="AR-AM0010")).to_contain_text("never harvested")


def test_pages_fit_a_tablet_and_axe_finds_nothing_serious(page_of, server, project):
    server.api(f"{project[1:]}runs/", {})
    run = server.finished(f"{project[1:]}runs/1/")
    server.request(f"/api/v1/jobs/{run['pdf_job']['id']}/cancel/", {})
    steps = {each["key"].partition(".")[0]: each["key"] for each in server.api(f"{project[1:]}steps/")["results"]}
    paths = [*(f"steps/{key}/" for key in steps.values()), "review/", "runs/", "runs/1/", "files/", "changes/"]
    organisation = server.api("organisations/")["results"][0]["id"]
    others = ["/", "/projects/new/", "/account/", "/accounts/2fa/", f"/organisations/{organisation}/"]
    monitored = f"/projects/{server.api('projects/', {'example': 'nipawin-monitored'})['id']}/"
    wait_for(lambda: all(each["job"]["finished_at"] for each in server.api(f"{monitored[1:]}imports/")["results"]))
    in_field = ("land", "sampling", "equations", "inventory.i2016", "periods", "period.second.poplar")
    others += [f"{monitored}monitoring/", *(f"{monitored}steps/{key}/" for key in in_field)]
    for name in ("ifm-optimised", "am0010-worked", "alberta-worked"):
        other = f"projects/{server.api('projects/', {'example': name})['id']}/"
        wait_for(lambda at=other: all(each["job"]["finished_at"] for each in server.api(f"{at}imports/")["results"]))
        own = (each["key"] for each in server.api(f"{other}steps/")["results"])
        others += [f"/{other}steps/{key}/" for key in own if not key.startswith(SHARED_STEPS)]
    page, faults = page_of(), []
    page.set_viewport_size({"width": 768, "height": 1024})
    for url in [*others, *(project + path for path in paths)]:
        page.goto(url)
        faults += faults_on(page)
    assert faults == []


def test_the_api_docs_load_from_the_server_alone(page_of):
    page = page_of()
    page.get_by_role("link", name="API", exact=True).click()
    page.get_by_role("link", name="projects", exact=True).click()
    expect(page.get_by_text("Create a project")).to_be_visible()
