"""All three roles, by clicking, on a tablet. Each kind of page that they reach is checked with axe."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.acting import downloaded, faults_on, field, go_to, saved
from tests.builders import pdf_text
from tests.live import cancel_jobs
from tests.plantation import plantation, plots_at

NAME = "Birch wood"


class Person:
    def __init__(self, page, seen):
        self.page, self.seen, self.main = page, seen, page.get_by_role("main")
        page.set_viewport_size({"width": 768, "height": 1024})

    def look(self):
        self.page.wait_for_load_state()
        if (kind := re.sub(r"[0-9a-f-]{36}|\d+|\?.*", "", self.page.url)) not in self.seen:
            self.seen[kind] = faults_on(self.page)

    def follow(self, *links):
        for name in links:
            self.page.get_by_role("link", name=name).locator("visible=true").first.click()
            self.look()

    def tab(self, name):
        self.follow(re.compile(f"^{name}$"))

    def act(self, name, answers=None, link=None):
        self.follow(link or name)
        self.send(name, answers)

    def send(self, name, answers):
        for label, value in (answers or {}).items():
            control = field(self.page.locator("main form, aside form"), label)
            if value is True:
                control.check()
            elif isinstance(value, dict):
                control.set_input_files(value)
            elif control.evaluate("each => each.tagName") == "SELECT":
                control.select_option(label=value)
            else:
                control.fill(value)
        self.page.get_by_role("button", name=name).click()
        self.look()

    def take_up(self, task):
        self.follow("Home", re.compile(f"^{task}.*{NAME}"))

    def sees(self, *texts):
        for each in texts:
            expect(self.main).to_contain_text(each, timeout=120_000)


def file(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


@pytest.fixture
def people(page_of):
    seen, roles = {}, ("developer", "verifier", "reviewer", "registry", "approver", "holder", None)
    yield [Person(page_of(role), seen) for role in roles]
    assert [fault for each in seen.values() for fault in each] == []


def test_from_a_new_project_to_a_certificate_and_a_reversal(people, server):
    developer, verifier, reviewer, registry, approver, holder, anyone = people

    def open_tab(name):
        developer.follow("Home", re.compile(f"^{NAME}$"))
        developer.page.get_by_role("navigation", name="Project").get_by_role("link", name=name).click()
        developer.look()

    def run(period=None):
        open_tab("Field and monitoring" if period else "Runs")
        developer.follow("Monitoring reports" if period else "Check and run")
        developer.main.get_by_role("button", name=f"Run {period or ''}".strip()).click()
        expect(developer.page.locator(".headline")).to_be_visible(timeout=60_000)
        cancel_jobs(server)

    def submit(period=None):
        run(period)
        open_tab("Reviews")
        developer.act("Submit", link=f"Submit for verification of {period}" if period else "Submit for validation")
        cancel_jobs(server)
        verifier.take_up("Accept or decline")
        team = {"Lead verifier": "Demo verifier", "Technical reviewer": "Demo technical reviewer", "Neither": True}
        verifier.act("Accept", team)

    def conclude():
        verifier.tab("Opinion")
        verifier.act("Propose the opinion", {"Opinion": "Positive", "The work done": "A visit", "Statement": "Fair"})
        reviewer.take_up("Review and sign")
        reviewer.act("Sign the opinion", {"I have reviewed": True})

    def issue():
        registry.take_up("Propose an issuance")
        registry.act("Propose the issuance")
        expect(registry.page.get_by_role("link", name="Approve the issuance")).to_have_count(0)
        approver.take_up("Approve an issuance")
        approver.act("Approve the issuance")

    developer.follow("New project")
    developer.send("Import", {"A zip": file("birch.zip", plantation((10, 9.5), NAME))})
    submit()
    conclude()
    cancel_jobs(server)
    registry.take_up("Decide on registration")
    registry.act("Register the project", {"Country": "Made-up land"})
    cancel_jobs(server)

    submit("2007")
    verifier.tab("Steps")
    verifier.follow("Reversibility")
    verifier.send("Save the checklist", {"The answers meet": True})
    asked = {"Kind": "Corrective action request", "Title": "The buffer is thin", "What you found": "Fire is likely."}
    verifier.act("Raise a finding", asked, re.compile("^Raise a finding on Buffer"))
    verifier.tab("Opinion")
    verifier.sees("not closed: CAR 1")

    open_tab("Wizard")
    developer.page.set_viewport_size({"width": 1440, "height": 900})
    go_to(developer.page, "Reversibility")
    field(developer.page, "Buffer").fill("20")
    saved(developer.page)
    developer.page.set_viewport_size({"width": 768, "height": 1024})
    run("2007")
    developer.take_up("Answer 1 finding")
    developer.follow("The buffer is thin")
    developer.send("Answer", {"Message": "Now 20 %.", "Attachment": file("risk.txt", b"Made up")})
    developer.tab("Overview")
    developer.act("Resubmit", {"What you changed": "More buffer"})

    verifier.follow("Notices", "Revision 2 is submitted")
    verifier.sees("Buffer", "2,200", "−1,100")
    verifier.tab("Where to look")
    verifier.act("Run a Monte Carlo")
    verifier.sees("at 90 % confidence")
    verifier.tab("Check cruise")
    verifier.act("Draw the plots", link="Draw from 2007")
    verifier.act("Upload measurements", {"Your trees": file("mine.csv", plots_at(10))})
    verifier.sees("Paired t-test")
    verifier.take_up("Read 1 answer")
    verifier.follow("The buffer is thin")
    verifier.act("Close the finding", {"Message": "That will do."})
    conclude()
    assert "The buffer is thin" in pdf_text(downloaded(reviewer.page, "Download the verification report"))
    issue()

    developer.tab("Credits")
    developer.main.get_by_role("row", name=NAME).get_by_role("link").click()
    developer.sees("8,800")
    developer.act("Transfer", {"How many": "500", "Receiver": "Demo credit holder"})
    holder.follow("Home", "Accept or decline credits")
    holder.act("Accept the credits")
    holder.tab("Credits")
    holder.main.get_by_role("row", name=NAME).get_by_role("link").click()
    holder.act("Retire", {"How many": "120", "Beneficiary": "A made-up town", "Reason": "Its buses"})
    assert "A made-up town" in pdf_text(downloaded(holder.page, "Download the certificate"))

    anyone.page.goto(holder.page.url)
    anyone.sees("Valid", "120 tonnes")
    anyone.follow(re.compile(r"^SB\d+-2007-"))
    anyone.sees("Monitoring report: 2007")
    anyone.follow("Monitoring report: 2007")
    anyone.page.locator(".trace").first.click()
    expect(anyone.page.locator("#trace")).to_contain_text("11,000")
    anyone.page.keyboard.press("Escape")

    open_tab("Registry")
    developer.follow("reporting a loss")
    developer.act("Report a loss", {"Date of the loss": "2008-07-01", "What happened": "A fire"})
    submit("2008")
    conclude()
    cancel_jobs(server)
    issue()
    cancel_jobs(server)
    registry.take_up("Class a reversal")
    registry.act("Class the reversal", {"Class": "Unavoidable", "Reason": "Lightning"})
    anyone.tab("Buffer pool")
    expect(anyone.main.get_by_role("row", name=NAME)).to_contain_text("1,650")
