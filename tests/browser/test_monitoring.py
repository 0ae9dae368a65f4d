"""From field files to a monitoring report, by clicking."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.acting import add, answer, choose, downloaded, field, go_to, upload
from tests.builders import CO2, pages, pdf_text, pools, steady
from tests.field import real

AREA_HA = 5500 * 0.40468564224


def planned_project(server):
    """The wizard has tests of its own, so the ex-ante part goes in through the API."""
    identity = server.api("projects/", {"name": "Rhode Island", "methodology": "ghg-protocol"})["id"]
    stocks = steady(80) | {"roots": {"method": "ratio", "ratio": 0.2}}
    given = pages(10, AREA_HA, "forest_management", stocks, stocks) | {"pools.a": pools("trees", "roots")}
    given["project"] |= {"name": "Rhode Island", "start_date": "2011-01-01"}
    for key, answers in given.items():
        server.api(f"projects/{identity}/steps/{key}/", {"answers": answers, "version": int(key == "project")}, "PUT")
    return identity


def test_both_rhode_island_visits_become_a_monitoring_report(page_of, server):
    folder, page = real("rhode-island"), page_of()
    page.goto(f"/projects/{planned_project(server)}/")
    page.get_by_role("link", name="Field and monitoring").click()
    go_to(page, "Equations")
    field(page, "Biomass method").select_option("crm")
    go_to(page, "Inventories")
    add(page, "inventory", {"Name of the inventory": "Visit 1", "Date of the inventory": "2011-01-01"})
    add(page, "inventory", {"Name of the inventory": "Visit 2", "Date of the inventory": "2016-12-31"})
    expected = json.loads((folder / "expected.json").read_text())
    for visit in (1, 2):
        go_to(page, f"Visit {visit}")
        upload(page, "Trees", folder / f"trees-visit{visit}.csv")
        expect(page.get_by_label(f"trees-visit{visit}.csv: DIA").locator("option:checked")).to_have_text("Diameter, in")
        upload(page, "Plots", folder / f"plots-visit{visit}.csv")
        upload(page, "Strata", folder / "strata.csv")
        page.get_by_role("button", name="Check and import").click()
        live = page.get_by_role("row", name=re.compile("^Live trees above ground")).first
        expect(live).to_contain_text(f"{expected[f'visit{visit}']['live_above']['total_tc']:,.0f}")
        expect(page.locator(".leaflet-container")).to_be_visible()

    go_to(page, "Periods")
    add(page, "period", {"Name of the period": "First", "First day": "2011-01-01", "Last day": "2016-12-31"})
    go_to(page, "First: Planting")
    choose(page, "Opening stocks", "Visit 1")
    choose(page, "Closing inventory", "Visit 2")
    field(page, "Precision required").fill("10")
    for question in (
        "Was any wood",
        "Did anything burn",
        "Was any fuel",
        "Was any fertiliser",
        "Was there any disturbance",
    ):
        answer(page, question, "No")
    go_to(page, "Monitoring reports")
    page.get_by_role("button", name="Run First").click()

    headline = page.locator(".headline .trace").first
    expect(headline).to_be_visible()
    gain = sum(
        expected["visit2"][pool]["total_tc"] - expected["visit1"][pool]["total_tc"] for pool in expected["visit1"]
    )
    assert float(headline.inner_text().replace(",", "")) == pytest.approx(gain * CO2, abs=1)
    text = pdf_text(downloaded(page, "Download the PDF"))
    for words in ("Monitoring report", headline.inner_text(), "Paired on 56 permanent plots", "eastern white pine"):
        assert words in text


def test_the_example_traces_to_tree_rows_and_exports_its_plan(page_of):
    page = page_of()
    page.get_by_role("link", name="Nipawin, monitored").last.click()
    page.get_by_role("link", name="Field and monitoring").click()
    go_to(page, "Autumn 2016")
    expect(page.locator("#import-state")).to_contain_text("Imported")
    page.get_by_role("row", name=re.compile("^Live trees above ground")).first.locator(".trace").first.click()
    panel = page.get_by_role("dialog")
    for term, place in (("mean of the stratum", 1), ("above ground on the plot", 0), ("dry matter on the plot", 0)):
        panel.get_by_role("row").filter(has_text=term).locator(".trace").nth(place).click()
        expect(panel.get_by_role("heading")).to_contain_text(term)
    expect(panel.get_by_role("group", name="Tree rows")).to_contain_text("hybrid poplar")
    panel.get_by_role("button", name="Close").click()
    go_to(page, "Sampling design")
    with page.expect_download() as download:
        page.get_by_role("link", name="GPX").click()
    assert b"<wpt lat=" in download.value.path().read_bytes()
