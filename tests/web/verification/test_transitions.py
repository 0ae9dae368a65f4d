"""Every action, in every state, by everyone, by page and by API. What is allowed is written out here."""

import pytest
from django.db import transaction

from standbook.web.accounts.models import Organisation
from standbook.web.audit.models import Event
from standbook.web.verification.services import engaging, findings, opinions, submitting
from tests.web.world import client_of, member

BODY, TEAM = {"verifier", "reviewer", "colleague"}, {"verifier", "reviewer"}
ALLOWED = {
    "submitted": {"accept": BODY, "decline": BODY, "resubmit": {"developer"}, "withdraw": {"developer"}},
    "in_review": {
        "change-team": BODY,
        **dict.fromkeys(("resubmit", "withdraw", "findings/1/answer"), frozenset({"developer"})),
        **dict.fromkeys(
            ("raise-finding", "check-step", "log-misstatement", "propose-opinion"), frozenset({"verifier"})
        ),
        **dict.fromkeys(("findings/1/reply", "findings/1/close"), frozenset({"verifier"})),
        **dict.fromkeys(("what-if", "monte-carlo"), TEAM),
    },
    "technical_review": {
        "change-team": BODY,
        "sign": {"reviewer"},
        "send-back": {"reviewer"},
        **dict.fromkeys(("what-if", "monte-carlo"), TEAM),
    },
    "concluded": {},
    "declined": {},
    "withdrawn": {},
}
ACTIONS = sorted({name for each in ALLOWED.values() for name in each} | {"findings/1/reopen", "remake"})
FIELDS = {
    **dict.fromkeys(("reason", "note", "text", "title", "work", "statement", "description"), "Words"),
    "pin": "step:project",
    "step": "project",
    "tonnes": 1,
    "reviewed": True,
    "answer": "reversibility:buffer_pct",
    "value": "20",
}


def review_in(state, world):
    review = world.submitted(world.plantation(10))
    if state == "declined":
        engaging.decline(world.verifier, review, reason="No time")
    elif state != "submitted":
        engaging.accept(world.verifier, review, **world.team)
        findings.raise_finding(world.verifier, review, kind="FAR", pin="step:project", title="Later", text="Words")
    if state == "withdrawn":
        submitting.withdraw(world.developer, review, reason="Too soon")
    if state in ("technical_review", "concluded"):
        opinions.propose_opinion(world.verifier, review, kind="positive", work="Words", statement="Words")
    if state == "concluded":
        opinions.sign(world.reviewer, review, reviewed=True)
    world.edit(review.project, {"reversibility:buffer_pct.value": 12})
    world.run(review.project)
    return review


@pytest.mark.parametrize("state", ALLOWED)
def test_only_what_is_allowed_happens(state, world):
    review = review_in(state, world)
    people = {name: getattr(world, name) for name in (*BODY, "developer", "registry", "holder")} | {
        "viewer": member("viewer", world.proponent, "viewer"),
        "body's viewer": member("reader", world.body, "viewer"),
        "rival": member("rival", Organisation.objects.create(name="Another body", kind="verifier")),
    }
    for way in ("", "/api/v1"):
        happened, events = {}, Event.objects.count()
        for who, client in ((who, client_of(user)) for who, user in people.items()):
            for action in ACTIONS:
                given = FIELDS | world.team | {"kind": "CL" if action == "raise-finding" else "positive"}
                with transaction.atomic():
                    reply = client.post(f"{way}{review.get_absolute_url()}{action}/", given)
                    if Event.objects.count() > events:
                        assert reply.status_code == (200 if way else 302)
                        happened.setdefault(action, set()).add(who)
                    else:
                        assert reply.status_code in (403, 404, 409), (who, action, reply.text[-2000:])
                    transaction.set_rollback(True)
        assert happened == ALLOWED[state]
