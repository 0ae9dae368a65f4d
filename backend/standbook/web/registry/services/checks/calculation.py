"""Whether the submitted figures come out again, under today's rules, and pass their methodology's own checks."""

from collections.abc import Iterator

from standbook import __version__
from standbook.web.registry.models import Case
from standbook.web.registry.services.checks.check import FAILED, PASSED, WARNING, Check, either
from standbook.web.verification.services.misstatements import materiality_of
from standbook.web.verification.services.reworking import Reworked, reworked

METHODOLOGY = "The methodology"


def _of_another_version(found: Reworked, version: str) -> Check:
    if found.fault:
        return Check(
            "Corrected rules",
            FAILED,
            f"It was made with Standbook {version}, and the rules as since corrected need more to quantify it. "
            f"{found.fault} Return it, to be completed and verified again.",
        )
    if found.corrections:
        return Check(
            "Corrected rules", WARNING, " ".join([*found.corrections, "The lower figure is the one credited."])
        )
    return either(
        "Recomputation",
        f"No corrected rule explains why recomputing moves {', and '.join(found.changed)}." * bool(found.changed),
        f"It was made with Standbook {version}. From the raw files, this version gives the same totals.",
    )


def recomputation_check(case: Case) -> Check:
    submission = case.review.latest
    if not case.recomputation:
        return Check("Recomputation", FAILED, f"Its job is {case.job.get_state_display().lower()}.", case.job.is_active)
    if not (difference := case.recomputation["difference"]) and submission.software_version != __version__:
        return _of_another_version(reworked(submission), submission.software_version)
    return either("Recomputation", difference, "From the raw files, every figure matches.")


def is_immaterial_excess(case: Case) -> bool:
    """An earlier version did not always hold the area to the boundary, so its reviews are held to their materiality."""
    submission = case.review.latest
    found = reworked(submission)
    allowed = (found.boundary_ha or 0) * (1 + materiality_of(case.review).pct / 100)
    return submission.software_version != __version__ and found.credited_ha <= allowed


def methodology_checks(case: Case) -> Iterator[Check]:
    submission = case.review.latest
    submitted = {(each["verdict"], each["message"]) for each in submission.summary["checks"]}
    for each in (each for each in reworked(submission).checks if each["verdict"] != PASSED):
        is_new = submission.software_version != __version__ and (each["verdict"], each["message"]) not in submitted
        since = f"By the rules as corrected since Standbook {submission.software_version}: " * is_new
        is_blocking = each["verdict"] == FAILED and not (each["beyond_boundary"] and is_immaterial_excess(case))
        text = f"{since}{each['message']} ({each['clause']})"
        yield Check(
            METHODOLOGY,
            FAILED if is_blocking else WARNING,
            text,
            guards_credits=True,
            may_vary=not each["beyond_boundary"],
        )
