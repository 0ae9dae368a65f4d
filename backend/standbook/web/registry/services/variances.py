"""Letting a case through a failed check, which takes two members of staff and a public reason."""

from collections.abc import Mapping
from typing import Any

from standbook.web.accounts.models import User
from standbook.web.actions.action import Options, action
from standbook.web.actions.fields import Nothing, Picks, Prose, Reason
from standbook.web.common.api import Plain
from standbook.web.common.errors import NotNow, RefusalError
from standbook.web.registry.models import Case, Variance
from standbook.web.registry.permissions import as_decider
from standbook.web.registry.services.checks.check import FAILED, Check
from standbook.web.registry.services.checks.verdicts import checks_of
from standbook.web.registry.services.telling import tell_members, tell_staff


def proposed_for(case: Case) -> Variance | None:
    return case.variances.filter(granted_by=None).first() if case.state in Case.PENDING else None


def _open_to_variance(case: Case) -> list[Check]:
    return [each for each in checks_of(case) if each.verdict is FAILED and each.may_vary]


class Varying(Plain):
    checks = Picks("Failed checks")
    reason = Prose("Reason", "Why the credits are sound all the same. The registry publishes it.")


def _why_not_propose(user: User, case: Case) -> str:
    if reason := as_decider(user, case):
        return reason
    if case.state not in Case.PENDING or not _open_to_variance(case):
        return NotNow("No check fails that a variance could be granted from.")
    return NotNow("A variance is proposed already." if proposed_for(case) else "")


def _failures(user: User, case: Case, given: Mapping[str, Any]) -> Options:
    return {"checks": [(each.key, f"{each.name}: {each.text}") for each in _open_to_variance(case)]}


@action("Propose a variance", Varying, _why_not_propose, "It awaits a second member of staff.", options=_failures)
def propose_variance(user: User, case: Case, *, checks: list[str], reason: str) -> None:
    """There is none for land beyond the boundary, or for carbon that is credited twice."""
    if not checks:
        raise RefusalError("Choose the failed checks that the variance is from.")
    failures = [
        {"key": each.key, "name": each.name, "text": each.text}
        for each in _open_to_variance(case)
        if each.key in checks
    ]
    case.variances.create(failures=failures, reason=reason, proposed_by=user)
    tell_staff(user, case.job.organisation, f"{case}. A variance awaits a second approval.", case.get_absolute_url())


def _why_not_answer(user: User, case: Case) -> str:
    return as_decider(user, case) or NotNow("" if proposed_for(case) else "No variance is proposed.")


def _why_not_grant(user: User, case: Case) -> str:
    variance = proposed_for(case)
    is_own = bool(variance and variance.proposed_by_id == user.pk)
    return _why_not_answer(user, case) or "You proposed it, so a second member of staff has to grant it." * is_own


def _in_short(case: Case) -> str:
    variance = proposed_for(case)
    return f"From: {' '.join(each['text'] for each in variance.failures)} Reason: {variance}" if variance else ""


@action("Grant the variance", Nothing, _why_not_grant, "The variance is granted.", advice=_in_short)
def grant_variance(user: User, case: Case) -> None:
    """These failures then block the case no longer. The reason is published with its approval."""
    case.variances.filter(granted_by=None).update(granted_by=user)
    text = f"{case}. The registry has granted a variance."
    tell_members(user, case.review.project.organisation, text, case.get_absolute_url())


@action("Refuse the variance", Reason, _why_not_answer, "The variance is refused.", advice=_in_short)
def refuse_variance(user: User, case: Case, *, reason: str) -> None:
    """The checks go on blocking the case. What was proposed stays in the audit log."""
    case.variances.filter(granted_by=None).delete()
