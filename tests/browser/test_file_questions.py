"""A made-up crew's sheet that needs help, answered by clicking."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.acting import downloaded, upload

pytestmark = pytest.mark.xdist_group("browser")

SHEET = (
    "Parcela;Árvore;CAP;OBS;Área (m²);stratum_area_ha\n"
    "1;1;62,83;viva;100;10\n1;2;90;tb;100;10\n2;1;125,66;viva;100;10\n"
)


def test_each_question_is_answered_with_a_button(page_of, server, tmp_path):
    identity = server.api("projects/", {"name": "Made-up cruise", "methodology": "ghg-protocol"})["id"]
    visits = [{"id": "i", "name": "2024", "measured_on": "2024-06-01"}]
    pages = {"equations": {"method": "equation", "equation": "10*D"}, "inventories": {"inventories": visits}}
    for key, answers in pages.items():
        server.api(f"projects/{identity}/steps/{key}/", {"answers": answers, "version": 0}, "PUT")
    page = page_of()
    page.goto(f"/projects/{identity}/steps/inventory.i/")
    (tmp_path / "parcelas.csv").write_text(SHEET, "utf-8")
    upload(page, "Trees", tmp_path / "parcelas.csv")
    questions = page.locator("#file-questions")
    expect(questions).to_contain_text("2 questions about the files")
    questions.get_by_role("button", name="Girth, cm").click()
    expect(page.get_by_label("parcelas.csv: CAP").locator("option:checked")).to_have_text("Girth, cm")
    questions.get_by_role("button", name="Status", exact=True).click()
    expect(questions).to_contain_text("Say what each status means: tb")
    questions.get_by_role("button", name="Fallen").click()
    expect(questions).to_be_hidden()
    page.get_by_role("button", name="Check and import").click()
    # Trees of 20 and 40 cm, at 10 kg a cm on 100 m², hold 10 and 20 t C/ha.
    expect(page.get_by_role("row", name=re.compile("^Live trees above ground")).first).to_contain_text("15.00")
    assert downloaded(page, "Sheets to print as PDF").startswith(b"%PDF")
