"""From rasters and tree files to issued credits, by clicking."""

import re

import pytest
from playwright.sync_api import expect

from standbook.files.archive import pack
from tests.browser.acting import add, answer, choose, downloaded, faults_on, field, go_to, group, paste, saved, upload
from tests.browser.people import Person, file
from tests.field import as_csv
from tests.live import cancel_jobs
from tests.vm0047 import PER_TC_HA, PLANTED, land, scenes

NAME = "Pasture to forest"


def fill(within, answers):
    for label, value in answers.items():
        field(within, label).fill(value)


def attach(page, within, label, name, content):
    group(page, within).get_by_label(f"Upload: {label}").set_input_files(file(name, content))
    expect(field(group(page, within), label)).to_have_value(name)
    saved(page)


def affirm_all(page):
    for each in page.get_by_role("group", name="Is this so?").all():
        each.get_by_label("Yes", exact=True).check()
    for each in page.locator("textarea:visible").all():
        if not each.input_value():
            each.fill("Made up.")
    saved(page)


def add_rasters(page, name, *years):
    choose(page, "Form of the index", "GeoTIFFs")
    add(page, "raster", {})
    attach(page, "Rasters", "GeoTIFF, or a zip of them", name, pack(scenes(*years)))


def plan(page):
    page.get_by_role("link", name="New project").click()
    choose(page, "What will you do?", "Plant trees, and not harvest them")
    expect(page.locator(".option").first).to_contain_text(re.compile("VM0047.*Recommended"))
    page.get_by_label("Project name").fill(NAME)
    page.get_by_role("radio", name="VM0047").check()
    page.get_by_role("button", name="Create the project").click()
    fill(page, {"Developer": "Made up", "Location": "Made up", "Start date": "2015-01-01", "Crediting period": "20"})
    affirm_all(page)
    go_to(page, "Land")
    choose(page, "Source of the areas", "A GIS file")
    attach(page, "Parcels", "GIS file", "land.geojson", land(PLANTED))
    go_to(page, "Growth")
    add(page, "curve", {"Name of the curve": "Native", "Species": "Cordia"})
    answer(page, "Will it be harvested?", "No")
    field(page, "Root-to-shoot ratio").fill("0.25")
    paste(page, "Age, row 1", "0\t0\n20\t80")
    go_to(page, "Cohorts")
    page.get_by_role("button", name="All of the land, as one cohort").click()
    choose(page, "Site preparation", "No vegetation or soil is much disturbed")
    assert b"<Placemark>" in downloaded(page, "as KML for Verra")
    go_to(page, "Benchmark")
    add_rasters(page, "history.zip", 2005, 2010, 2015)
    attach(page, "Donor pool", "GIS file", "pool.geojson", land((0, 0, 120, 120)))
    fill(page, {"Index before any growth": "0.3", "Rise for each": "0.01", "Project plots to draw": "40"})
    affirm_all(page)
    page.get_by_role("button", name="Match the controls").click()
    expect(page.get_by_role("main")).to_contain_text("40 project plots have 3 controls each", timeout=120_000)
    assert faults_on(page) == []
    go_to(page, "Emissions")
    for question in ("Will nitrogen", "Will any vegetation"):
        answer(page, question, "No")
    go_to(page, "Leakage")
    answer(page, "Did the land give", "No")
    saved(page)
    affirm_all(page)
    go_to(page, "Non-permanence risk")
    page.locator("select:visible").first.select_option("verra")
    field(page, "Rating from Verra").fill("20")
    page.locator("input[type=file]").last.set_input_files(file("risk.txt", b"Made up"))
    expect(page.locator("#running .total")).to_be_visible()
    go_to(page, "Pools")
    answer(page, "Is dead wood removed", "No")
    choose(page, "How does the project disturb", "Not at all")
    go_to(page, "Additionality")
    answer(page, "Has the project any revenue", "No")
    affirm_all(page)
    for step in ("Applicability", "Safeguards", "Monitoring plan"):
        go_to(page, step)
        affirm_all(page)


def measure(page):
    """Each plot of 100 m² has one tree, which weighs 10 kg for each cm."""
    page.get_by_role("link", name="Field and monitoring").click()
    go_to(page, "Equations")
    field(page, "Biomass method").select_option("equation")
    field(page, "Equation for species").fill("10 * D")
    for name, day, diameter in (("At the start", "2015-02-01", 2), ("Year five", "2019-12-01", 32)):
        go_to(page, "Inventories")
        add(page, "inventory", {"Name of the inventory": name, "Date of the inventory": day})
        go_to(page, name)
        trees = as_csv([("plot", "dbh_cm", "area_m2"), *((plot, diameter + plot / 10, 100) for plot in range(4))])
        upload(page, "Trees", file(f"trees-{day}.csv", trees.encode()))
        choose(page, "Strata and their areas", "All of the land, as one stratum")
        saved(page)
        page.get_by_role("button", name="Check and import").click()
        expect(page.locator("#import-state")).to_contain_text("Imported")
    go_to(page, "Periods")
    add(page, "period", {"Name of the period": "First", "Last day": "2019-12-31"})
    go_to(page, "First: All of the land")
    choose(page, "Stock at t = 0", "At the start")
    choose(page, "Closing inventory", "Year five")
    for question in ("Has any control", "Was any wood", "Did anything burn", "Was any fertiliser", "Was there any"):
        answer(page, question, "No")
    answer(page, "Is there imagery", "Yes")
    add_rasters(page, "since.zip", *range(2016, 2020))
    field(page, "Planting and management").fill("Made up.")
    saved(page)
    page.get_by_role("button", name="Work out the benchmark").click()
    expect(page.get_by_role("main")).to_contain_text("The index since the start", timeout=120_000)
    assert faults_on(page) == []


def test_from_rasters_and_trees_to_credits(page_of, server):
    roles = ("developer", "verifier", "reviewer", "registry", "approver")
    seen = {}
    developer, verifier, reviewer, registry, approver = (Person(page_of(role), seen, NAME) for role in roles)
    developer.page.set_viewport_size({"width": 1440, "height": 900})
    plan(developer.page)
    measure(developer.page)
    developer.submit(server)
    verifier.accept()
    verifier.tab("Where to look")
    verifier.act("Draw the benchmark's plots again")
    verifier.sees("Net, with the change")
    verifier.propose_opinion()
    reviewer.sign()
    registry.take_up("Decide on registration")
    registry.act("Register the project", {"Country": "Made-up land"})
    cancel_jobs(server)
    developer.submit(server, "First")
    verifier.accept()
    verifier.propose_opinion()
    reviewer.sign()
    registry.propose_issuance()
    approver.approve_issuance()
    developer.tab("Credits")
    rows = developer.main.get_by_role("row", name=NAME)
    held = sum(int(each.locator("td.number").first.inner_text().split()[0].replace(",", "")) for each in rows.all())
    assert held == pytest.approx(144 * 30 * 0.47 * PER_TC_HA * 0.8 * 0.8, rel=2e-3)
    assert [fault for each in seen.values() for fault in each] == []
    cancel_jobs(server)
