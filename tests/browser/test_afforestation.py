"""From an empty project to a monitoring report, by clicking, under AR-AM0010 and Alberta's protocol."""

import pytest
from playwright.sync_api import expect

from tests.browser.acting import (
    add,
    answer,
    choose,
    downloaded,
    field,
    go_to,
    group,
    new_project,
    paste,
    saved,
    upload,
)
from tests.builders import CO2, pdf_text
from tests.field import as_csv, real, rows_of


def fill(within, answers):
    for label, value in answers.items():
        field(within, label).fill(value)


def one_period(page, first_day, last_day, closing):
    go_to(page, "Periods")
    add(page, "period", {"Name of the period": "First", "First day": first_day, "Last day": last_day})
    go_to(page, "First")
    choose(page, "Closing inventory", closing)


def reported(page):
    go_to(page, "Monitoring reports")
    page.get_by_role("button", name="Run First").click()
    text = pdf_text(downloaded(page, "Download the PDF"))
    return float(page.locator(".headline .trace").first.inner_text().replace(",", "")), text


def test_eucalyptus_on_grassland_earns_tcers(page_of):
    trees, page = real("eucalyptus/trees.csv"), page_of()
    new_project(page, "Eucalyptus", "CDM AR-AM0010")
    fill(
        page,
        {"Start date": "2007-09-05", "Length of the crediting period": "20", "Year of the first verification": "5"},
    )
    go_to(page, "Baseline strata")
    add(page, "stratum", {"Name of the stratum": "Grass", "Area": "96"})
    choose(page, "Vegetation now", "Herbs only")
    fill(page, {"Herbs above ground": "6", "Share burned": "0"})
    go_to(page, "Vegetation factors")
    field(page, "Root-to-shoot ratio").fill("1.5")
    go_to(page, "Non-CDM forestry")
    field(page, "Area of that land").fill("10000")
    for cover, day, planted in (
        ("Earlier land cover", "2002-01-01", "100"),
        ("Current land cover", "2007-01-01", "200"),
    ):
        others = dict.fromkeys(("Of that, owed", "Of that, CDM", "Of the rest"), "0")
        fill(group(page, cover), {"Date of the map": day, "Planted forest": planted, **others})
    go_to(page, "Planting")
    add(page, "species", {"Species or mixture": "Eucalyptus", "Root-to-shoot ratio": "0.2"})
    choose(page, "Form of the growth data", "The same biomass each year")
    fill(page, {"Added each year": "20", "Crown cover at maturity": "90"})
    answer(page, "Does the species fix nitrogen?", "Yes")
    saved(page)
    paste(page, "Stratum, row 1", "2\tEucalyptus\t45\t1\n4\tEucalyptus\t51\t1")
    go_to(page, "Emissions and leakage")
    for question in ("Is fuel used within", "Is fertiliser spread", "Is fuel used to bring"):
        answer(page, question, "No")
    expect(page.locator("#running")).to_contain_text("Ineligible")
    expect(page.locator("#running .total")).to_be_visible()
    go_to(page, "Planting")
    answer(page, "Does the species fix nitrogen?", "No")
    expect(page.locator("#running")).not_to_contain_text("Ineligible")

    page.get_by_role("link", name="Field and monitoring").click()
    go_to(page, "Equations")
    field(page, "Biomass method").select_option("equation")
    field(page, "Equation for species").fill("0.1 * D^2.5")
    choose(page, "Roots", "A root-to-shoot ratio")
    field(page, "Root-to-shoot ratio").fill("0.2")
    go_to(page, "Inventories")
    add(page, "inventory", {"Name of the inventory": "Age five", "Date of the inventory": "2012-09-04"})
    go_to(page, "Age five")
    upload(page, "Trees", trees)
    meanings = {"DBH": "dbh_cm", "TH": "height_m", "PLOT_AREA": "area_m2", "STRATA_AREA": "stratum_area_ha"}
    for heading, meaning in (meanings | {"OBS": "status"}).items():
        page.get_by_label(f"trees.csv: {heading}", exact=True).select_option(meaning)
    saved(page)
    paste(page, "Code in the file, row 1", "N\tlive\nD\tlive\nF\tgap")
    page.get_by_role("button", name="Check and import").click()
    expect(page.locator("#import-state")).to_contain_text("Imported")
    one_period(page, "2007-09-05", "2012-09-04", "Age five")
    for question in ("any wood", "any fuel used?", "any fertiliser", "there any disturbance", "any fuel used for"):
        answer(page, f"Was {question}", "No")
    answer(page, "Did anything burn", "No")

    live = [row for row in rows_of(trees.read_bytes()) if row["OBS"] != "F"]
    plots = {area: {row["PLOT"] for row in live if row["STRATA_AREA"] == area} for area in ("45", "51")}
    tonnes = sum(
        0.1 * float(row["DBH"]) ** 2.5 / 1000 / 0.081 * float(row["STRATA_AREA"]) / len(plots[row["STRATA_AREA"]])
        for row in live
    )
    net, text = reported(page)
    assert net == pytest.approx((tonnes * 1.2 * (1 - 0.002 * 3) - 96 * 6 * 2.5) * 0.5 * CO2, abs=1)
    for words in ("tCERs at this verification", "Precision by stratum", "annex A3"):
        assert words in text


def test_a_canadian_farmer_is_led_to_the_alberta_protocol_and_reports_a_period(page_of, tmp_path):
    page = page_of()
    page.get_by_role("link", name="New project").click()
    choose(page, "Where is the land?", "Canada")
    choose(page, "What will you do?", "Plant trees, and harvest some")
    expect(page.locator(".option").filter(has_text="AR-AM0010")).to_contain_text("never harvested")
    expect(page.locator(".option").filter(has_text="Alberta").locator(".badge")).to_have_text("Fits")
    page.get_by_label("Project name").fill("Poplar")
    page.get_by_role("radio", name="Alberta").check()
    page.get_by_role("button", name="Create the project").click()
    expect(page.locator(".intro")).to_contain_text("draft for consultation")
    fill(page, {"Start date": "2015-01-01", "Years to quantify": "10"})
    go_to(page, "Baseline")
    answer(page, "Would any of the land be burned", "No")
    go_to(page, "Plantings")
    planting = {"Area afforested": "50", "Expansion factor": "250", "Root-to-shoot ratio": "0.2"}
    add(page, "planting", {"Name of the planting": "Field", **planting})
    paste(page, "Age, row 1", "0\t0\n5\t40\n10\t100")
    expect(page.locator("#running .total")).to_contain_text(f"{100 * 50 * 0.25 * 1.1 * CO2:,.0f}")

    page.get_by_role("link", name="Field and monitoring").click()
    go_to(page, "Equations")
    field(page, "Biomass method").select_option("volume")
    go_to(page, "Inventories")
    add(page, "inventory", {"Name of the inventory": "Autumn 2019", "Date of the inventory": "2019-10-01"})
    go_to(page, "Autumn 2019")
    plots = [(number, "Field", 50, each) for number, each in enumerate((33, 36, 39))]
    (tmp_path / "plots.csv").write_text(as_csv([("plot", "stratum", "stratum_area_ha", "volume_m3_ha"), *plots]))
    upload(page, "Trees", tmp_path / "plots.csv")
    page.get_by_role("button", name="Check and import").click()
    expect(page.locator("#import-state")).to_contain_text("Imported")
    one_period(page, "2015-01-01", "2019-12-31", "Autumn 2019")
    field(page, "Opening volumes").select_option("*bare")
    for question in ("Was any wood", "Was there any disturbance"):
        answer(page, question, "No")
    net, text = reported(page)
    assert net == pytest.approx(36 * 50 * 0.25 * 1.1 * CO2, abs=0.5)
    for words in ("Sequestration by planting", "draft for consultation", "Vintages"):
        assert words in text
