"""Reading reviews. What changes them is declared as actions."""

from dataclasses import asdict
from typing import Any
from uuid import UUID

from django.http import Http404

from standbook.web.accounts.models import Organisation, User
from standbook.web.administration.serializers import OrganisationSerializer
from standbook.web.common.endpoints import many, one
from standbook.web.projects.services import history, runs
from standbook.web.verification import serializers as shapes
from standbook.web.verification.answers import answers_in
from standbook.web.verification.permissions import (
    is_developer,
    review_for,
    submission_for,
    visible_reviews,
    working_papers_for,
)
from standbook.web.verification.services import attention, checklists, frozen
from standbook.web.verification.services.analyses import analysis_for
from standbook.web.verification.services.cruises import draw_for
from standbook.web.verification.services.findings import finding_for, findings_of
from standbook.web.verification.services.misstatements import misstatement_for
from standbook.web.verification.services.precedents import precedents_of
from standbook.web.workspace.api.blocks import as_json
from standbook.web.workspace.serializers import ComparisonSerializer, ExplanationSerializer
from standbook.web.workspace.tracing import explain, trace_urls

bodies = many(
    "The verification bodies",
    OrganisationSerializer,
    lambda user: Organisation.objects.filter(kind=Organisation.Kind.VERIFIER),
)
reviews = many("The reviews that you can see, newest first", shapes.ReviewSummarySerializer, visible_reviews)
revisions = many(
    "A review's revisions",
    shapes.SubmissionSerializer,
    lambda user, review_id: review_for(user, review_id).submissions.all(),
)
revision = one("A revision", shapes.SubmissionSerializer, submission_for)
findings = many(
    "A review's findings", shapes.FindingSerializer, lambda user, review_id: findings_of(review_for(user, review_id))
)
finding = one("A finding and its thread", shapes.FindingSerializer, finding_for)
misstatement = one("A misstatement", shapes.MisstatementSerializer, misstatement_for)
draws = many(
    "A review's draws", shapes.DrawSerializer, lambda user, review_id: working_papers_for(user, review_id).draws.all()
)
draw = one("A draw of plots", shapes.DrawSerializer, draw_for)
analyses = many(
    "A review's analyses",
    shapes.AnalysisSerializer,
    lambda user, review_id: working_papers_for(user, review_id).analyses.all(),
)
analysis = one("An analysis, its job and its outcome", shapes.AnalysisSerializer, analysis_for)


def _review(user: User, review_id: UUID) -> Any:
    found = review_for(user, review_id)
    return shapes.ReviewSerializer(found, context={"is_developer": is_developer(user, found)})


def _steps(user: User, review_id: UUID, revision: int) -> list[dict[str, str]]:
    sheets = frozen.sheets_of(submission_for(user, review_id, revision))
    return [{"key": each.key, "title": each.title, "clause": str(each.step.clause)} for each in sheets]


def _step(user: User, review_id: UUID, revision: int, key: str) -> dict[str, Any]:
    submission = submission_for(user, review_id, revision)
    if (sheet := next((each for each in frozen.sheets_of(submission) if each.key == key), None)) is None:
        raise Http404
    mark = None if is_developer(user, submission.review) else submission.review.checklists.filter(step=key).first()
    return {
        "answers": sheet.raw,
        "in_words": [asdict(each) for each in answers_in(sheet)],
        "checklist": dict(checklists.items_of(sheet)),
        "checked": mark.checked if mark else [],
        "status": checklists.status_of(sheet, mark)[1],
    }


def _document(user: User, review_id: UUID, revision: int, document: str) -> Any:
    submission = submission_for(user, review_id, revision)
    report = runs.report_of(submission.run, document)
    return as_json(
        report.contents, report.graph, trace_urls(f"/api/v1{submission.get_absolute_url()}documents/{document}/")
    )


def _figure(user: User, review_id: UUID, revision: int, document: str, figure: int, index: str = "0") -> Any:
    submission = submission_for(user, review_id, revision)
    urls = trace_urls(f"/api/v1{submission.get_absolute_url()}documents/{document}/")
    return explain(submission.run.project, runs.report_of(submission.run, document).graph, figure, index, urls)


def _changes(user: User, review_id: UUID, revision: int) -> Any:
    submission = submission_for(user, review_id, revision)
    before = frozen.revision_before(submission)
    return history.compare((before or submission).run, submission.run)


review = one("A review, with its team, misstatements and opinion", shapes.ReviewSerializer, _review)
steps = many("A revision's steps", None, _steps)
step = one("A frozen step, and its checklist", None, _step)
document = one("A revision's report, summary or annex, with a trace for each number", None, _document)
figure = one(
    "Where a submitted number comes from", ExplanationSerializer, _figure, index="The position in a series, from 0."
)
changes = one("What changed since the revision before", ComparisonSerializer, _changes)
first = one(
    "What to look at first", None, lambda user, **where: asdict(attention.attention_for(submission_for(user, **where)))
)
precedents = many(
    "What other reviews of the same days and inputs found",
    None,
    lambda user, review_id: [each._asdict() for each in precedents_of(working_papers_for(user, review_id))],
)
ranked = many(
    "The inputs, by their effect on the result",
    None,
    lambda user, review_id: [*map(asdict, attention.ranked_inputs(working_papers_for(user, review_id).latest))],
)
