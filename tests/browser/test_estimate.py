"""From signing in to an estimate, and on to a project."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.acting import choose, downloaded, faults_on, field, go_to, saved
from tests.browser.test_first_number import counting, first_number, running_result
from tests.builders import pdf_text


def test_six_entries_give_an_estimate_and_one_more_a_project_with_a_result(page_of):
    counted = counting(page := page_of())
    page.get_by_role("link", name="New project").click()
    page.get_by_role("link", name="Make a first estimate").click()
    field(page, "Area").fill("250")
    field(page, "Ecological zone").select_option("tropical-moist-deciduous-forest")
    choose(page, "Continent", "Africa")
    field(page, "Species").fill("Tectona grandis")
    field(page, "First year of planting").fill("2030")
    page.get_by_role("button", name="Estimate").click()
    standing = page.get_by_role("row", name="Standing at the end of 2059").get_by_role("cell")
    expect(standing).to_have_count(3)
    low, middle, high = (float(each.replace(",", "")) for each in standing.all_inner_texts())
    assert (counted("entries") <= 6, low < middle < high, faults_on(page)) == (True, True, [])
    assert "Tectona grandis on 250 ha" in pdf_text(downloaded(page, "Download the PDF"))

    page.get_by_role("button", name="Start under GHG Protocol").click()
    assert running_result(page) == pytest.approx(middle, rel=0.005)
    go_to(page, "Project stocks")
    page.get_by_role("button", name="Its low end").click()
    saved(page)
    expect(page.locator("#running .total .trace")).not_to_have_text(re.compile(f"^{middle:,.0f}"[:3]))
    assert first_number(page) == pytest.approx(low, rel=0.005)


def test_a_boundary_is_drawn_on_the_map(page_of):
    (page := page_of()).get_by_role("link", name="First estimate").click()
    page.get_by_text("Upload or draw a boundary").click()
    canvas = page.locator("#drawing-map.leaflet-container")
    expect(canvas).to_be_visible()
    field(page, "Or its corners").fill("0, 30")
    middle = {"x": canvas.bounding_box()["width"] / 2, "y": canvas.bounding_box()["height"] / 2}
    for east, north in ((100, 0), (100, 100)):
        canvas.click(position={"x": middle["x"] + east, "y": middle["y"] - north})
    field(page, "Ecological zone").select_option("tropical-rainforest")
    page.get_by_label("Natural regrowth").check()
    page.get_by_role("button", name="Estimate").click()
    hectares = float(
        re.search(r"on ([\d.]+) ha", page.get_by_role("heading", name="Natural regrowth on").inner_text())[1]
    )
    metres_a_pixel = 40_075_017 / 256 / 2**14
    assert hectares == pytest.approx((100 * metres_a_pixel) ** 2 / 2 / 10_000, rel=0.05)
