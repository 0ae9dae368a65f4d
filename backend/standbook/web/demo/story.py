"""The demo's made-up history: reviews, issuances, a transfer and a retirement, each through its own action."""

from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from standbook.web.accounts.models import Organisation, User
from standbook.web.jobs import runner
from standbook.web.jobs.models import Job, State
from standbook.web.notices.models import Notice
from standbook.web.projects.models import Project
from standbook.web.projects.services import runs
from standbook.web.registry.models import Batch, Case
from standbook.web.registry.services import deciding, holding, rules
from standbook.web.registry.services.expiry import today
from standbook.web.verification.models import Review
from standbook.web.verification.services import checklists, engaging, findings, frozen, opinions, submitting

_MADE_UP = "Made up for the demo."


class Cast(NamedTuple):
    developer: User
    verifier: User
    reviewer: User
    registry: User
    approver: User
    holder: User
    body: Organisation
    buyer: Organisation


def work_off(*kinds: str) -> None:
    """Does here and now what the next step needs. PDFs and packages are left to the worker."""
    for job in Job.objects.filter(kind__in=kinds, state=State.QUEUED).order_by("created_at"):
        runner.run(str(job.pk))


def under_review(cast: Cast, project: Project, period: str = "") -> Review:
    work_off("import")
    runs.start_run(cast.developer, project, period)
    work_off("quantify")
    review: Review = submitting.submit(cast.developer, project, period=period, body=str(cast.body.pk))
    engaging.accept(cast.verifier, review, lead=cast.verifier.email, reviewer=cast.reviewer.email, no_conflict=True)
    return review


def checked(cast: Cast, review: Review, steps: slice) -> Review:
    for sheet in frozen.sheets_of(review.latest)[steps]:
        checklists.check_step(cast.verifier, review, step=sheet.key, checked=list(dict(checklists.items_of(sheet))))
    return review


def concluded(cast: Cast, review: Review) -> Case:
    statement = f"{_MADE_UP} In our opinion, the tonnes are fairly stated in all material respects."
    terms = {"assurance": "reasonable", "accreditation": "None, since the body is made up"}
    opinions.propose_opinion(cast.verifier, review, kind="positive", work=_MADE_UP, statement=statement, **terms)
    opinions.sign(cast.reviewer, review, reviewed=True)
    work_off("recompute")
    return Case.objects.get(review=review)


def issued(cast: Cast, project: Project, period: str) -> Case:
    case = concluded(cast, under_review(cast, project, period))
    deciding.propose(cast.registry, case)
    deciding.approve(cast.approver, case)
    return case


def tell_the_story(cast: Cast, projects: Mapping[str, Project]) -> None:
    for first in (today().year - 1, today().year + 4):
        rules.add_commitment_period(
            cast.registry, rules.Rules(), first_day=date(first, 1, 1), last_day=date(first + 4, 12, 31)
        )
    nipawin = projects["nipawin-monitored"]
    reserve = projects["am0010-worked"]
    deciding.register(cast.registry, concluded(cast, under_review(cast, nipawin)), country="Canada")
    issued(cast, nipawin, "first")
    concluded(cast, checked(cast, under_review(cast, nipawin, "second"), slice(None)))

    batch = Batch.objects.filter(is_buffer=False).latest("first_serial")
    offer = holding.transfer(
        cast.developer, holding.Holding(nipawin.organisation, batch), quantity=5000, receiver=cast.buyer.name
    )
    holding.accept(cast.holder, offer)
    holding.retire(
        cast.holder, holding.Holding(cast.buyer, batch), quantity=1200, beneficiary=cast.buyer.name, reason=_MADE_UP
    )

    under_review(cast, reserve, "first")
    review = checked(cast, under_review(cast, reserve), slice(3))
    share = findings.raise_finding(
        cast.verifier,
        review,
        kind="CAR",
        pin="field:strata:strata.2.cleared_pct",
        title="No source for what is cleared",
        text="The share of this stratum that is cleared cites no survey. Support it with one.",
    )
    findings.answer(
        cast.developer, share, text="All of it is planted, so all counts as cleared. We will add the survey."
    )
    findings.raise_finding(
        cast.verifier,
        review,
        kind="CL",
        pin="step:forestry",
        title="Source of the land cover",
        text="Which maps give these areas?",
    )
    Notice.objects.exclude(address__startswith=review.get_absolute_url()).update(is_read=True)
