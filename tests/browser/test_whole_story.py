"""All three roles, by clicking, on a tablet. Each kind of page that they reach is checked with axe."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.acting import downloaded, field, go_to, saved
from tests.browser.people import Person, file
from tests.builders import pdf_text
from tests.live import cancel_jobs
from tests.plantation import plantation, plots_at

NAME = "Birch wood"


@pytest.fixture
def people(page_of):
    seen, roles = {}, ("developer", "verifier", "reviewer", "registry", "approver", "holder", None)
    yield [Person(page_of(role), seen, NAME) for role in roles]
    assert [fault for each in seen.values() for fault in each] == []


def test_from_a_new_project_to_a_certificate_and_a_reversal(people, server):
    developer, verifier, reviewer, registry, approver, holder, anyone = people

    open_tab = developer.open_tab

    def submit(period=None):
        developer.submit(server, period)
        verifier.accept()

    def conclude():
        verifier.propose_opinion()
        reviewer.sign()

    def issue():
        registry.propose_issuance()
        approver.approve_issuance()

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
    developer.run(server, "2007")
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
