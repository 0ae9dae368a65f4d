"""Someone in a role, on a tablet. Each kind of page that they reach is checked with axe."""

import re

from playwright.sync_api import expect

from tests.browser.acting import faults_on, field
from tests.live import cancel_jobs


class Person:
    def __init__(self, page, seen, project):
        self.page, self.seen, self.main = page, seen, page.get_by_role("main")
        self.project = project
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
        self.follow("Home", re.compile(f"^{task}.*{self.project}"))

    def sees(self, *texts):
        for each in texts:
            expect(self.main).to_contain_text(each, timeout=120_000)

    def open_tab(self, name):
        self.follow("Home", re.compile(f"^{self.project}$"))
        self.page.get_by_role("navigation", name="Project").get_by_role("link", name=name).click()
        self.look()

    def run(self, server, period=None):
        self.open_tab("Field and monitoring" if period else "Runs")
        self.follow("Monitoring reports" if period else "Check and run")
        self.main.get_by_role("button", name=f"Run {period or ''}".strip()).click()
        expect(self.page.locator(".headline")).to_be_visible()
        cancel_jobs(server)

    def submit(self, server, period=None):
        self.run(server, period)
        self.open_tab("Reviews")
        self.act("Submit", link=f"Submit for verification of {period}" if period else "Submit for validation")
        cancel_jobs(server)

    def accept(self):
        self.take_up("Accept or decline")
        team = {"Lead verifier": "Demo verifier", "Technical reviewer": "Demo technical reviewer", "Neither": True}
        self.act("Accept", team)

    def propose_opinion(self):
        self.tab("Opinion")
        self.act("Propose the opinion", {"Opinion": "Positive", "The work done": "A visit", "Statement": "Fair"})

    def sign(self):
        self.take_up("Review and sign")
        self.act("Sign the opinion", {"I have reviewed": True})

    def propose_issuance(self):
        self.take_up("Propose an issuance")
        self.act("Propose the issuance")
        expect(self.page.get_by_role("link", name="Approve the issuance")).to_have_count(0)

    def approve_issuance(self):
        self.take_up("Approve an issuance")
        self.act("Approve the issuance")


def file(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}
