"""What a step's task fixes for good when the plan is registered, such as a benchmark's matches."""

from standbook.web.verification.models import Submission
from standbook.web.verification.services import frozen


def _fixed(submission: Submission) -> dict[str, tuple[str, str]]:
    """By page, with its title."""
    tasks = frozen.draft_of(submission).tasks()
    return {sheet.key: (sheet.title, task.fixes(sheet.scope)) for sheet, task in tasks if task.fixes}


def no_longer_fixed(registered: Submission, submitted: Submission) -> list[str]:
    """A sentence for each."""
    now = _fixed(submitted)
    return [
        f"{now[key][0]}: its area, plots, controls or weights are not those that were fixed at registration."
        for key, (_, digest) in (_fixed(registered) if now else {}).items()
        if key in now and now[key][1] != digest
    ]
