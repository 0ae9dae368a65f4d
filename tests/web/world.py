"""A developer, a verification body, a registry and a buyer, and the ways from a project to its credits."""

from django.test import Client

from standbook.web.accounts.models import Membership, Organisation, User
from standbook.web.demo import story
from standbook.web.inventory.services import imports
from standbook.web.projects.services import drafts, editing, files, folders, runs
from standbook.web.registry.models import Batch
from standbook.web.registry.services import deciding, holding, variances
from standbook.web.verification.services import submitting
from tests.builders import changed
from tests.kept import PASSWORD
from tests.plantation import plantation

KINDS = {
    "developer": ("developer",),
    "verifier": ("verifier", "reviewer", "colleague"),
    "registry": ("registry", "approver"),
    "holder": ("holder",),
}


def member(name, organisation, role="manager"):
    user = User.objects.create_user(f"{name}@example.com", PASSWORD, name=f"Test {name}")
    Membership.objects.create(organisation=organisation, user=user, role=role)
    return user


def client_of(user):
    client = Client()
    if user:
        client.force_login(user)
    return client


def post(user, subject, action, headers=None, /, **given):
    """By the API."""
    url = f"/api/v1{subject.get_absolute_url()}{action}/"
    return client_of(user).post(url, given, "application/json", headers=headers)


def read(user, address):
    reply = client_of(user).get(f"/api/v1{address}")
    assert reply.status_code == 200, reply.content
    return reply.json()


def checks_on(world, case, verdicts=("failed", "warning")):
    """What is said under each name."""
    found = {}
    for each in read(world.registry, case.get_absolute_url())["checks"]:
        if each["verdict"] in verdicts:
            found[each["name"]] = f"{found.get(each['name'], '')} {each['text']}".strip()
    return found


def content_of(reply):
    return b"".join(reply.streaming_content) if reply.streaming else reply.content


def blocked(world, case):
    """Why staff cannot take the case further."""
    action = "propose" if case.review.period else "register"
    reply = post(world.registry, case, action, country="Made-up land")
    assert reply.status_code == 409, reply.content
    return reply.json()["detail"]


def open_to_variance(world, case):
    checks = read(world.registry, case.get_absolute_url())["checks"]
    return [each["key"] for each in checks if each["verdict"] == "failed" and each["may_vary"]]


class World:
    def __init__(self):
        made = {kind: Organisation.objects.create(name=f"Test {kind}", kind=kind) for kind in KINDS}
        people = {name: member(name, made[kind]) for kind, names in KINDS.items() for name in names}
        vars(self).update(people)
        self.proponent, self.body, self.office, self.buyer = made.values()
        self.cast = story.Cast(*(getattr(self, name) for name in story.Cast._fields))
        self.team = {"lead": self.verifier.email, "reviewer": self.reviewer.email, "no_conflict": True}

    def plantation(self, *means, **more):
        zipped = plantation(means or (10, 20), **more)
        return folders.import_archive(self.developer, self.proponent, "plantation.zip", zipped)[0]

    def example(self, name, changes=None):
        project = folders.create_from_example(self.developer, self.proponent, name)
        self.edit(project, changes or {})
        return project

    def pages_of(self, project):
        return drafts.stored_with_versions(project)[0]["pages"]

    def edit(self, project, changes):
        """`changes` are as `builders.changed` takes them."""
        stored, versions = drafts.stored_with_versions(project)
        edited = changed(stored["pages"], changes)
        for key in {each.partition(":")[0] for each in changes}:
            editing.save_page(self.developer, project, key, edited[key], versions.get(key, 0))

    def replace_file(self, project, name, content):
        files.replace(self.developer, project, name, content)
        self.import_all(project)

    def import_all(self, project):
        imports.start_all(self.developer, project)

    def run(self, project, period=""):
        story.work_off("import")
        runs.start_run(self.developer, project, period)
        story.work_off("quantify")

    def submitted(self, project, period=""):
        self.run(project, period)
        return submitting.submit(self.developer, project, period=period, body=str(self.body.pk))

    def under_review(self, project, period=""):
        return story.under_review(self.cast, project, period)

    def concluded(self, review):
        return story.concluded(self.cast, review)

    def case(self, project, period=""):
        return self.concluded(self.under_review(project, period))

    def registered(self, project):
        return deciding.register(self.registry, self.case(project), country="Made-up land")

    def varied(self, case):
        variances.propose_variance(self.registry, case, checks=open_to_variance(self, case), reason="Made up.")
        variances.grant_variance(self.approver, case)
        return case

    def approved(self, case):
        deciding.propose(self.registry, case)
        deciding.approve(self.approver, case)
        return case

    def issued(self, project, period):
        return story.issued(self.cast, project, period)

    def credits(self, *means, **more):
        """The developer's holding from the first year of a new plantation."""
        listing = self.registered(self.plantation(*means, **more))
        self.issued(listing.project, "2007")
        return holding.Holding(self.proponent, Batch.objects.get(listing=listing, is_buffer=False))

    def sell(self, held, quantity):
        holding.accept(self.holder, holding.transfer(self.developer, held, quantity=quantity, receiver=self.buyer.name))
        return holding.Holding(self.buyer, held.batch)
