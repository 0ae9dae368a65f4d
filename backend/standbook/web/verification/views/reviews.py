"""Lists of reviews, a review's overview, its findings and its opinion."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from standbook.reports.html import Setter
from standbook.reports.outline import Numbered
from standbook.web.accounts.permissions import signed_in
from standbook.web.actions.action import Action, open_to
from standbook.web.actions.forms import form_for
from standbook.web.audit.models import Event
from standbook.web.common.views import paged, reading
from standbook.web.projects.permissions import project_for
from standbook.web.projects.services import drafts
from standbook.web.verification.models import OPEN, Review, State
from standbook.web.verification.permissions import review_for, visible_reviews
from standbook.web.verification.services import (
    attention,
    documents,
    engaging,
    findings,
    misstatements,
    opinions,
    submitting,
)
from standbook.web.verification.services.carrying import reviews_of_the_same
from standbook.web.verification.services.precedents import precedents_of
from standbook.web.verification.services.report import vintage_table
from standbook.web.verification.views.frame import frame
from standbook.web.workspace.views.frame import frame as project_frame
from standbook.web.workspace.views.runs import RunSetter

OVERVIEW: list[Action[Review]] = [
    engaging.accept,
    engaging.decline,
    submitting.resubmit,
    documents.remake,
    submitting.withdraw,
    engaging.change_team,
]
OPINION: list[Action[Review]] = [
    opinions.propose_opinion,
    opinions.sign,
    opinions.send_back,
    misstatements.log_misstatement,
    opinions.withdraw_opinion,
]
_ON_RECORD = [each.label for each in (*OVERVIEW, *OPINION) if each is not misstatements.log_misstatement]


@reading
def review_list(request: HttpRequest) -> HttpResponse:
    return render(request, "verification/list.html", {"page": paged(request, visible_reviews(signed_in(request)))})


@reading
def of_project(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = project_for(signed_in(request), project_id)
    draft = drafts.load(project)
    reviews = list(project.reviews.select_related("body"))

    def standing(period: str, title: str) -> dict[str, Any]:
        own = [each for each in reviews if each.period == period]
        is_open = any(each.state in OPEN for each in own)
        reason = "" if is_open else submitting.why_not_ready(project, draft, period)
        return {"period": period, "title": title, "reviews": own, "is_open": is_open, "why_not": reason}

    scopes = {"": "Validation"} | {each.period: each.title for each in reviews if each.period}
    scopes |= {each.key: f"Verification of {each.name}" for each in project.periods.all()}
    context = project_frame(request, project, "reviews") | {"scopes": [standing(*each) for each in scopes.items()]}
    return render(request, "verification/of_project.html", context)


def _timeline(review: Review, *, is_developer: bool) -> list[Event]:
    """What passes between the team and its technical reviewer is not the developer's to read."""
    shown = [each for each in _ON_RECORD if not (is_developer and each == opinions.send_back.label)]
    return list(
        Event.objects.filter(subject=review.get_absolute_url(), action__in=shown)
        .select_related("user")
        .order_by("-number")
    )


@reading
def overview(request: HttpRequest, review_id: UUID) -> HttpResponse:
    user = signed_in(request)
    review = review_for(user, review_id)
    submission = review.latest
    context = frame(request, review, "overview")
    setter = RunSetter(submission.run, f"{submission.get_absolute_url()}documents/report/")
    context |= {
        "offers": open_to(user, review, OVERVIEW),
        "contents": setter.contents,
        "totals": setter.totals(),
        "first": attention.attention_for(submission),
        "readings": setter.blocks([Numbered(each) for each in attention.readings_of(submission)]),
        "has_deviations": any(each.kind == "facts" for each in attention.readings_of(submission)),
        "team": review.team.filter(is_serving=True).select_related("user"),
        "revisions": review.submissions.select_related("run__result", "job__started_by").defer("run__inputs"),
        "earlier": reviews_of_the_same(review).filter(created_at__lt=review.created_at),
        "precedents": precedents_of(review) if review.state in OPEN and not context["is_developer"] else [],
        "timeline": _timeline(review, is_developer=context["is_developer"]),
        "open_findings": review.findings.exclude(state="closed").count(),
    }
    return render(request, "verification/overview.html", context)


@reading
def finding_list(request: HttpRequest, review_id: UUID) -> HttpResponse:
    review = review_for(signed_in(request), review_id)
    return render(
        request,
        "verification/findings.html",
        frame(request, review, "findings") | {"findings": findings.findings_of(review)},
    )


@reading
def one_finding(request: HttpRequest, review_id: UUID, finding: int) -> HttpResponse:
    user = signed_in(request)
    raised = findings.finding_for(user, review_id, finding)
    can_answer = not findings.answer.why_not(user, raised)
    context = frame(request, raised.review, "findings") | {
        "raised": raised,
        "form": can_answer and form_for(findings.answer, user, raised, {}),
        "offers": open_to(user, raised, findings.ACTIONS[1:]),
    }
    return render(request, "verification/finding.html", context)


@reading
def opinion(request: HttpRequest, review_id: UUID) -> HttpResponse:
    user = signed_in(request)
    review = review_for(user, review_id)
    context = frame(request, review, "opinion")
    stated = review.opinion
    if context["is_developer"] and review.state != State.CONCLUDED:
        stated = None
    table = vintage_table(
        stated.vintages if stated else opinions.vintages_of(review.latest), review, stated.kind if stated else ""
    )
    context |= {
        "opinion": stated,
        "vintages": Setter().blocks([Numbered(table)]),
        "materiality": misstatements.materiality_of(review),
        "misstatements": [(each, open_to(user, each, [misstatements.clear])) for each in review.misstatements.all()],
        "obstacle": review.state == State.IN_REVIEW and opinions.why_not_favourable(review),
        "offers": open_to(user, review, OPINION),
        "too_soon": review.state == State.IN_REVIEW and opinions.if_running(review),
    }
    return render(request, "verification/opinion.html", context)


@reading
def one_misstatement(request: HttpRequest, review_id: UUID, misstatement_id: UUID) -> HttpResponse:
    return redirect("opinion", misstatements.misstatement_for(signed_in(request), review_id, misstatement_id).review_id)
