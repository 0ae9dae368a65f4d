from playwright.sync_api import expect

from tests.browser.acting import answer, choose, field, go_to, group, new_project, paste, saved
from tests.builders import pdf_text

# Table E.18 of the LULUCF Guidance: the increase so far above ground, below ground and in the soil, in t C/ha.
TABLE_E18 = """1 0.02 0 0.03|2 0.12 0.01 0.08|3 0.39 0.02 0.15|4 0.93 0.03 0.25|5 1.8 0.04 0.38|6 3.04 0.06 0.53|\
7 4.69 0.08 0.7|8 6.75 0.1 0.9|9 9.21 0.12 1.13|10 12.08 0.14 1.38|11 15.32 0.16 1.65|12 18.91 0.18 1.95|\
13 22.82 0.2 2.28|14 27.03 0.23 2.63|15 31.51 0.25 3|16 36.23 0.27 3.4|17 41.17 0.29 3.83|18 46.3 0.31 4.28|\
19 51.6 0.34 4.75|20 57.05 0.36 5.25|21 57.05 0.36 5.25""".replace(" ", "\t").replace("|", "\r\n")

TABLE_E6 = {
    "Financial": ("High", "None", "Low", "High"),
    "Technology and skills": ("Medium", "None", "None", "Medium"),
    "Infrastructure": ("Medium", "None", "None", "None"),
    "Market structure": ("Low", "None", "None", "Medium"),
    "Institutional and social": ("High", "None", "None", "High"),
    "Resources": ("Medium", "None", "None", "Medium"),
}


def enter_stocks(page, method):
    for pool in ("Trees above ground", "Roots"):
        choose(group(page, pool), "Form of the stock data", method)
        field(group(page, pool), "Opening stock").fill("0")
    soil = group(page, "Soil")
    choose(soil, "Form of the stock data", method)
    choose(soil, "Source of the opening stock", "Reference stock × land-use, management and input factors")
    factors = {"Reference stock": "50", "Land-use factor": "0.82", "Management factor": "1.10", "Input factor": "1"}
    for label, value in factors.items():
        field(soil, label).fill(value)


def enter_boundary(page):
    go_to(page, "Activities")
    page.get_by_role("button", name="Add the first activity").click()
    expect(field(page, "Name of the activity")).to_be_focused()
    page.keyboard.type("Hybrid poplar")
    choose(page, "Kind of activity", "Reforestation or afforestation")
    field(page, "Area").fill("30 000")
    go_to(page, "Carbon pools")
    for pool in ("Trees above ground", "Herbaceous plants", "Roots", "Litter", "Dead wood", "Soil", "Wood products"):
        answer(group(page, pool), "Counted", "Yes" if pool in ("Trees above ground", "Roots", "Soil") else "No")
    field(group(page, "Litter"), "Why it is left out").fill("It can only grow.")
    go_to(page, "Secondary effects")
    field(page, "Why there is no secondary effect").fill("None is significant.")


def enter_baseline(page):
    go_to(page, "Baseline procedure")
    choose(page.locator("#questions"), "Baseline procedure §", "Project-specific (chapter 6)")
    go_to(page, "Baseline candidates")
    paste(page, "Land use or practice, row 1", "Cropland\tGrain\t14,026,492\nPasture\tForage\t1,753,311\n")
    go_to(page, "Barriers")
    for barrier, ratings in TABLE_E6.items():
        for row, rating in zip(("importance", "Cropland", "Pasture", "The project activity"), ratings, strict=True):
            choose(page, f"{barrier}: {row}", rating)
    choose(page, "Baseline scenario", "Cropland")
    expect(page.locator("#insight")).to_contain_text("Cropland faces the lowest barriers")
    go_to(page, "Trend factor")
    answer(page, "Is a trend factor applied?", "No")
    go_to(page, "Cropland stocks")
    enter_stocks(page, "A stock that does not change")


def test_nipawin_from_an_empty_project_to_its_pdf(page_of):
    page = page_of()
    new_project(page, "Nipawin, typed in")
    field(page, "Years to quantify").fill("21")
    enter_boundary(page)
    enter_baseline(page)
    go_to(page, "Project stocks")
    enter_stocks(page, "An opening stock, and the increase so far from the table")
    paste(page, "Year, row 1", TABLE_E18)
    group(page, "Stock table").get_by_text("Add a source").click()
    field(group(page, "Stock table"), "Source").fill("Table E.18")
    go_to(page, "Reversibility")
    field(page, "Buffer").fill("5")
    saved(page)
    expect(page.locator("#running .total")).to_contain_text("6,892,600")

    go_to(page, "Check, run and report")
    page.get_by_role("link", name="Developer and contact").click()
    expect(field(page, "Developer and contact")).to_be_focused()
    go_to(page, "Check, run and report")
    page.get_by_role("button", name="Run", exact=True).click()

    page.locator(".headline").get_by_role("link", name="6,892,600").click(timeout=120_000)
    panel = page.get_by_role("dialog")
    panel.get_by_role("link", name="111,100").click()
    for term in (
        "Reduction from the activity",
        "Primary effect",
        "Project removals",
        "Removals per hectare",
        "Change in carbon stock per hectare",
        "Carbon stock per hectare",
        "Carbon in trees above ground",
        "Trees above ground, increase in the table",
    ):
        panel.get_by_role("row").filter(has_text=term).get_by_role("link").last.click()
        expect(panel.get_by_role("heading")).to_have_text(f"{term}, year 5")
    expect(panel.locator(".trace-value")).to_have_text("1.8 t C/ha")
    expect(panel).to_contain_text("Table E.18")
    page.keyboard.press("Escape")

    with page.expect_download(timeout=180_000) as download:
        page.get_by_role("link", name="Download the PDF").click(timeout=180_000)
    assert "6,892,600" in pdf_text(download.value.path().read_bytes())
