"""Every action, in every state, by everyone, by page and by API. What is allowed is written out here."""

from uuid import UUID

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from standbook.web.accounts.models import Organisation
from standbook.web.verification.services import cruises, engaging, findings, misstatements, opinions, submitting
from tests.plantation import plots_at
from tests.web.transitions import who_can
from tests.web.world import member

BODY, TEAM = {"verifier", "reviewer", "colleague"}, {"verifier", "reviewer"}
ALLOWED = {
    "submitted": {"accept": BODY, "decline": BODY, "resubmit": {"developer"}, "withdraw": {"developer"}},
    "in_review": {
        "change-team": BODY,
        **dict.fromkeys(("resubmit", "withdraw", "findings/1/answer"), frozenset({"developer"})),
        **dict.fromkeys(
            ("raise-finding", "check-step", "log-misstatement", "propose-opinion"), frozenset({"verifier"})
        ),
        **dict.fromkeys(
            (
                "findings/1/reply",
                "findings/1/close",
                "draw-plots",
                "draws/{draw}/measurements",
                "misstatements/{misstatement}/clear",
            ),
            frozenset({"verifier"}),
        ),
        **dict.fromkeys(("what-if", "monte-carlo"), TEAM),
    },
    "technical_review": {
        "change-team": BODY,
        "sign": {"reviewer"},
        "send-back": {"reviewer"},
        **dict.fromkeys(("what-if", "monte-carlo"), TEAM),
    },
    "concluded": {"withdraw-opinion": BODY},
    "declined": {},
    "withdrawn": {},
}
ACTIONS = sorted({name for each in ALLOWED.values() for name in each} | {"findings/1/reopen", "remake"})
FIELDS = {
    **dict.fromkeys(("reason", "note", "text", "title", "work", "statement", "description"), "Words"),
    "pin": "step:project",
    "step": "project",
    "inventory": "inventory.i2007",
    "tonnes": 1,
    "reviewed": True,
    "answer": "reversibility:buffer_pct",
    "value": "20",
}


def review_in(state, world):
    review = world.submitted(world.plantation(10), "2007")
    if state == "declined":
        engaging.decline(world.verifier, review, reason="No time")
    elif state != "submitted":
        engaging.accept(world.verifier, review, **world.team)
        findings.raise_finding(world.verifier, review, kind="FAR", pin="step:project", title="Later", text="Words")
        cruises.draw_plots(world.verifier, review, inventory="inventory.i2007")
        misstatements.log_misstatement(world.verifier, review, description="Words", tonnes=1)
    if state == "withdrawn":
        submitting.withdraw(world.developer, review, reason="Too soon")
    if state in ("technical_review", "concluded"):
        opinions.propose_opinion(world.verifier, review, kind="positive", work="Words", statement="Words")
    if state == "concluded":
        opinions.sign(world.reviewer, review, reviewed=True)
    world.edit(review.project, {"reversibility:buffer_pct.value": 12})
    world.run(review.project, "2007")
    return review


@pytest.mark.parametrize("state", ALLOWED)
def test_only_what_is_allowed_happens(state, world):
    review = review_in(state, world)
    people = {name: getattr(world, name) for name in (*BODY, "developer", "registry", "holder")} | {
        "viewer": member("viewer", world.proponent, "viewer"),
        "body's viewer": member("reader", world.body, "viewer"),
        "rival": member("rival", Organisation.objects.create(name="Another body", kind="verifier")),
    }
    ids = {
        name: getattr(each.first(), "pk", UUID(int=0))
        for name, each in (("draw", review.draws), ("misstatement", review.misstatements))
    }

    def fields(action):
        file = {"file": SimpleUploadedFile("plots.csv", plots_at(10))}
        return FIELDS | world.team | file | {"kind": "CL" if action == "raise-finding" else "positive"}

    addresses = {each: review.get_absolute_url() + each.format(**ids) for each in ACTIONS}
    for way in ("", "/api/v1"):
        assert who_can(people, way, addresses, fields) == ALLOWED[state]
