"""From an FVS database, through the optimiser, to the GHG plan, by clicking."""

import re

from playwright.sync_api import expect

from tests.browser.acting import answer, choose, downloaded, field, go_to, new_project, paste, saved
from tests.builders import pdf_text
from tests.field import real


def test_an_fvs_database_is_optimised_and_becomes_a_ghg_plan(page_of):
    output, page = real("fvs/pacific-northwest.db"), page_of()
    new_project(page, "Coast range", "ACR Improved Forest Management")
    field(page, "Start date").fill("2025-01-01")

    go_to(page, "Growth and yield")
    choose(page, "Source of growth and yield", "Output of the Forest Vegetation Simulator")
    page.get_by_label("Upload: Database, CSV or xlsx").set_input_files(output)
    expect(page.locator("#insight")).to_contain_text("NOCT (3 stands), THIN (3 stands), CCPL (3 stands)")
    choose(page, "Unit of the output's carbon", "short tons C/acre")
    expect(page.locator("#insight")).to_contain_text("which is likely")

    go_to(page, "Pools and strata")
    answer(page, "Is dead wood counted?", "No")
    saved(page)
    paste(page, "Stratum, row 1", "Fir\tDouglas Fir\t100\t85")
    go_to(page, "Stands")
    field(page, "Units").select_option("us")
    saved(page)
    paste(page, "Stand, row 1", "S1\tFir\t600\t0\nS2\tFir\t500\t10\nS3\tFir\t400\t25")
    expect(page.locator("#insight")).to_contain_text("1,500.0")
    go_to(page, "Wood products")
    choose(page, "Region", "Pacific Northwest, west side")
    go_to(page, "Opening stock")
    field(page, "The inventory to open with").select_option("*typed")
    saved(page)
    paste(page, "Stratum, row 1", "Fir\t68\t6\t7")

    go_to(page, "Prices and costs")
    page.get_by_label("Keep this step confidential").check()
    field(page, "Units").select_option("us")
    saved(page)
    paste(
        page,
        "Product, row 1",
        "Softwood sawlogs\tMBF\t737.25\t290\t190\nSoftwood pulpwood\tgreen short ton\t40\t35\t38",
    )
    for label, cost in (("Roading", "80"), ("Reforestation", "450"), ("Treatment", "60"), ("Carrying costs", "9")):
        field(page, label).fill(cost)
    go_to(page, "Limits on cutting")
    field(page, "Units").select_option("us")
    field(page, "Largest area cleared").fill("600")

    go_to(page, "Baseline")
    field(page, "Share of the slash").fill("30")
    page.get_by_role("button", name="Optimise the schedule").click()
    expect(page.locator("#insight")).to_contain_text("no other has a higher NPV")
    expect(page.get_by_role("group", name="Binding constraints", exact=True)).to_contain_text("Largest area cleared")
    expect(page.get_by_role("group", name="Area by prescription").get_by_role("row", name="CCPL")).to_contain_text(
        "600.0"
    )
    assert b"Largest_area_cleared_period_2" in downloaded(page, "The model as MPS")

    go_to(page, "Project scenario")
    choose(page, "Prescription", "NOCT")
    field(page, "Share of the slash").fill("0")
    go_to(page, "Leakage")
    field(page, "Emissions expected").fill("0")
    answer(page, "Does the project add", "No")
    go_to(page, re.compile("Permanence"))
    field(page, "Risk rating").fill("20")
    go_to(page, "Check, run and report")
    net = page.locator("#running .total .trace").inner_text()
    page.get_by_role("button", name="Run").click()

    plan, annex = (pdf_text(downloaded(page, each)) for each in ("Download the PDF", "Confidential annex as PDF"))
    for words in ("GHG plan", net, "Baseline stocking", "Binding constraints", "CCPL", "ERTs by vintage"):
        assert words in plan
    assert ("737.25" in plan, "737.25" in annex) == (False, True)
    page.get_by_role("link", name="Public summary", exact=True).click()
    page.locator(".headline .trace").first.click()
    expect(page.get_by_role("dialog")).to_contain_text("Net reductions")
