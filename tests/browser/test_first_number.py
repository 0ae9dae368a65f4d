"""From nothing to a first number. Each cell, choice, upload and button that is not a link counts as an entry."""

import re

from playwright.sync_api import expect

from tests.browser.acting import answer, choose, field, go_to, group, new_project, paste, saved, upload
from tests.field import real

# Typing in a field ends in one change, as do a choice and an upload. What early.js repeats is no second entry.
COUNTING = """
let repeating = false;
addEventListener("DOMContentLoaded", () => (repeating = true), true);
addEventListener("DOMContentLoaded", () => (repeating = false));
const count = (kind) => repeating || (sessionStorage[kind] = Number(sessionStorage[kind] ?? 0) + 1);
addEventListener("change", ({ target }) => count(target.nodeName === "TEXTAREA" ? "prose" : "entries"), true);
addEventListener("click", ({ target }) => target.closest("button") && count("entries"), true);
"""


def counting(page):
    page.context.add_init_script(COUNTING)
    page.wait_for_url("/")
    page.reload()
    return lambda kind: int(page.evaluate(f"sessionStorage.{kind} ?? 0"))


def first_number(page):
    saved(page)
    return running_result(page)


def running_result(page):
    expect(page.locator("#running")).to_contain_text("Net reduction over")
    expect(page.locator("#running .progress")).to_have_text(re.compile(r"^To submit: \d+ more answers"))
    return float(page.locator("#running .total .trace").inner_text().replace(",", "").replace("−", "-"))


def test_an_acr_project_gets_its_number_from_real_files_in_at_most_40_entries(page_of):
    inventory, output, page = real("rhode-island"), real("fvs/pacific-northwest.db"), page_of()
    counted = counting(page)
    new_project(page, "First number", "ACR Improved Forest Management")
    field(page, "Start date").fill("2012-01-01")
    field(page, "Units").select_option("us")
    go_to(page, "Inventories")
    page.get_by_role("button", name="+ Opening inventory").click()
    go_to(page, "Opening inventory")
    for table, name in (("Trees", "trees-visit1.csv"), ("Plots", "plots-visit1.csv"), ("Strata", "strata.csv")):
        upload(page, table, inventory / name)
    page.get_by_role("button", name="Check and import").click()
    expect(page.locator("#insight")).to_contain_text("oak-hickory")

    page.get_by_role("link", name="Next: Growth and yield").click()
    choose(page, "Source of growth and yield", "Output of the Forest Vegetation Simulator")
    page.get_by_label("Upload: Database, CSV or xlsx").set_input_files(output)
    expect(page.locator("#insight")).to_contain_text("NOCT (3 stands)")
    choose(page, "Unit of the output's carbon", "short tons C/acre")
    field(page, "Model year at project start").fill("2025")
    go_to(page, "Pools and strata")
    answer(page, "Is dead wood counted?", "No")
    forests = {"oak-hickory": ("Oak Hickory", 5, 3200), "pine": ("White Red Jack Pine", 80, 1400)}
    forests["other hardwood"] = ("Maple Beech Birch", 10, 900)
    for row in (1, 2, 3):
        kind, softwood, _ = forests[page.get_by_label(f"Stratum, row {row}", exact=True).input_value()]
        choose(page, f"Forest type group, row {row}", kind)
        field(page, f"Softwood in its harvest, row {row}").fill(str(softwood))
        field(page, f"Sawlogs in its harvest, row {row}").fill("60")
    go_to(page, "Stands")
    for row, (stratum, (_, _, acres)) in enumerate(forests.items(), 1):
        expect(field(page, f"Stand, row {row}")).to_have_value(f"S{row}")
        field(page, f"Stratum, row {row}").fill(stratum)
        field(page, f"Area, row {row}").fill(f"{acres:,}")
    go_to(page, "Wood products")
    choose(page, "Region", "Northeast")
    go_to(page, "Baseline")
    choose(page, "The harvest schedule", "I supply one, made elsewhere")
    choose(page, "Prescription", "CCPL")
    field(page, "Share of the slash").fill("0")
    go_to(page, "Project scenario")
    choose(page, "Prescription", "NOCT")
    field(page, "Share of the slash").fill("0")
    go_to(page, "Leakage")
    field(page, "Emissions expected").fill("0")
    answer(page, "Does the project add", "No")
    go_to(page, re.compile("Permanence"))
    field(page, "Risk rating").fill("20")
    page.keyboard.press("Tab")
    assert first_number(page) > 0
    assert (30 < counted("entries") <= 40, counted("prose")) == (True, 0), counted("entries")


def test_a_ghg_protocol_project_gets_its_number_with_no_prose(page_of):
    counted = counting(page := page_of())
    new_project(page, "No prose")
    field(page, "Start date").fill("2030-01-01")
    field(page, "Years to quantify").fill("3")
    go_to(page, "Activities")
    page.get_by_role("button", name="Add the first activity").click()
    field(page, "Name of the activity").fill("Oaks")
    field(page, "Area").fill("100")
    go_to(page, "Carbon pools")
    for pool in ("Trees above ground", "Herbaceous plants", "Roots", "Litter", "Dead wood", "Soil", "Wood products"):
        answer(group(page, pool), "Counted", "Yes" if pool == "Trees above ground" else "No")
    go_to(page, "Baseline procedure")
    choose(page.locator("#questions"), "Baseline procedure §", "Project-specific (chapter 6)")
    go_to(page, "Baseline candidates")
    paste(page, "Land use or practice, row 1", "Pasture\t")
    go_to(page, "Barriers")
    choose(page, "Baseline scenario", "Pasture")
    go_to(page, "Trend factor")
    answer(page, "Is a trend factor applied?", "No")
    go_to(page, "Pasture stocks")
    choose(page, "Form of the stock data", "A stock that does not change")
    field(page, "Opening stock").fill("0")
    go_to(page, "Project stocks")
    choose(page, "Form of the stock data", "An opening stock, and the increase so far from the table")
    field(page, "Opening stock").fill("0")
    paste(page, "Year, row 1", "2030\t3\n2031\t6\n2032\t9")
    expect(page.locator(".read-as")).to_have_text(["year 1", "year 2", "year 3"])
    go_to(page, "Reversibility")
    field(page, "Buffer").fill("10")
    assert (first_number(page), counted("prose")) == (9 * 100 * 44 / 12, 0)
