"""What a user does, in the words on the page."""

import re

from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

from tests.live import PASSWORD

# A rule of a lesser impact can find nothing serious, so it is not run.
_RUN_AXE = """async () => {
  const lesser = axe._audit.rules.filter(each => ["minor", "moderate"].includes(each.impact));
  const rules = Object.fromEntries(lesser.map(each => [each.id, {enabled: false}]));
  const {violations} = await axe.run({resultTypes: ["violations"], rules});
  const serious = violations.filter(each => ["serious", "critical"].includes(each.impact));
  return serious.map(each => [each.id, each.nodes[0].html]);
}"""


def sign_in(page, role):
    page.goto("/")
    page.get_by_label("Email").fill(f"{role}@example.com")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()


def field(within, label):
    return within.get_by_label(re.compile(rf"^\s*{re.escape(label)}")).locator("visible=true").first


def group(within, name):
    return within.get_by_role("group", name=re.compile(f"^{re.escape(name)}")).last


def choose(within, label, option):
    field(within, label).select_option(label=option)


def answer(within, question, yes_or_no):
    group(within, question).get_by_label(yes_or_no, exact=True).check()


def saved(page):
    expect(page.locator("#save-state")).to_have_text("Saved")


def go_to(page, step):
    page.get_by_role("navigation", name="Steps").get_by_role("link", name=step).click()
    expect(page.locator("#rail [aria-current]")).to_contain_text(step)
    page.wait_for_load_state()


def paste(page, cell, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.get_by_label(cell, exact=True).focus()
    page.keyboard.press("ControlOrMeta+V")
    saved(page)


def new_project(page, name, methodology="GHG Protocol"):
    page.get_by_role("link", name="New project").click()
    page.get_by_label("Project name").fill(name)
    page.get_by_role("radio", name=methodology).check()
    page.get_by_role("button", name="Create the project").click()
    page.wait_for_load_state()


def downloaded(page, link_name):
    link = page.get_by_role("link", name=link_name)
    expect(link).to_be_visible(timeout=180_000)
    with page.expect_download() as download:
        link.click()
    return download.value.path().read_bytes()


def upload(page, table, path):
    group(page, table).get_by_label("Upload: CSV or xlsx file").set_input_files(path)
    expect(group(page, table).get_by_role("table")).to_be_visible()


def add(page, noun, answers):
    page.get_by_role("button", name=re.compile(f"^Add .* {noun}$")).click()
    saved(page)
    for label, value in answers.items():
        field(page.locator(".item").last, label).fill(value)
    saved(page)


def serious_violations(page):
    page.evaluate(AXE_SCRIPT)
    return page.evaluate(_RUN_AXE)


def faults_on(page):
    """What axe finds serious, and whether the page is wider than its window."""
    faults = [(page.url, *each) for each in serious_violations(page)]
    return faults + [(page.url, "is too wide")] * page.evaluate("document.documentElement.scrollWidth > innerWidth")


def too_wide_for_a_phone(page):
    size = page.viewport_size
    page.set_viewport_size({"width": 390, "height": 844})
    width = page.evaluate("document.documentElement.scrollWidth")
    page.set_viewport_size(size)
    return [(page.url, f"is {width} px wide on a phone")] * (width > 390)
