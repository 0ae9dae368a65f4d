"""What a revision froze: its steps, its documents with their traces, and what changed in it."""

from contextlib import suppress
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from standbook.documents.blocks import Map
from standbook.documents.report import DOCUMENTS
from standbook.monitoring.exhibits.land import map_of
from standbook.monitoring.pages.land import parcels_of
from standbook.quantifying.project import Sheet
from standbook.quantifying.what_if import targets
from standbook.questions.problems import InputError
from standbook.reports.html import Setter
from standbook.reports.outline import Numbered, outline
from standbook.web.accounts.permissions import signed_in
from standbook.web.actions.forms import form_for
from standbook.web.common.views import reading
from standbook.web.inventory.maps import drawn
from standbook.web.projects.services import history, runs
from standbook.web.verification.answers import answers_in
from standbook.web.verification.models import Review, Submission
from standbook.web.verification.permissions import submission_for
from standbook.web.verification.services import checklists, frozen
from standbook.web.verification.services.attention import checks_of
from standbook.web.verification.services.findings import findings_of
from standbook.web.verification.services.reworking import reworked
from standbook.web.verification.views.frame import frame
from standbook.web.workspace.tracing import explain, trace_urls
from standbook.web.workspace.views.runs import RunSetter
from standbook.web.workspace.wizard.controls import element_id


def _raising(review: Review, pin: str) -> str:
    return f"{review.get_absolute_url()}raise-finding/?{urlencode({'pin': pin})}"


@reading
def first_step(request: HttpRequest, review_id: UUID, revision: int) -> HttpResponse:
    submission = submission_for(signed_in(request), review_id, revision)
    return redirect("submitted_step", review_id, revision, frozen.sheets_of(submission)[0].key)


def _answers(submission: Submission, sheet: Sheet) -> list[dict[str, Any]]:
    review, supposable = submission.review, {}
    for target in targets(sheet.scope.project, review.period):
        if target.sheet is sheet:
            supposable[target.entry.location.path] = (
                f"{review.get_absolute_url()}what-if/?{urlencode({'answer': target.key})}"
            )
    return [
        {
            "answer": each,
            "group": each.group,
            "table": each.table and Setter().blocks([Numbered(each.table)]),
            "finding_url": _raising(review, f"field:{sheet.key}:{each.path}"),
            "what_if_url": supposable.get(each.path),
        }
        for each in answers_in(sheet)
    ]


def _land(submission: Submission, sheet: Sheet) -> dict[str, Any]:
    maps = []
    with suppress(InputError):
        maps = [drawn(each) for each in map_of("The boundary", (), parcels_of(sheet.scope)) if isinstance(each, Map)]
    return {"maps": maps, "found": reworked(submission)}


@reading
def step(request: HttpRequest, review_id: UUID, revision: int, key: str) -> HttpResponse:
    user = signed_in(request)
    submission = submission_for(user, review_id, revision)
    review = submission.review
    sheets = {each.key: each for each in frozen.sheets_of(submission)}
    if key not in sheets:
        raise Http404
    context = frame(request, review, "steps", submission)
    sheet = sheets[key]
    marks = {} if context["is_developer"] else {each.step: each for each in review.checklists.all()}
    mark, keys = marks.get(key), list(sheets)
    is_stale = mark and mark.step_sha256 != checklists.sha256_of(sheet)
    ticked = {"step": key, "checked": mark.checked if mark and not is_stale else [], "note": mark.note if mark else ""}
    context |= {
        "sheet": sheet,
        "rail": [(each, *checklists.status_of(each, marks.get(each.key))) for each in sheets.values()],
        "next": next((sheets[each] for each in keys[keys.index(key) + 1 :]), None),
        "answers": _answers(submission, sheet),
        "checks": [each for each in checks_of(submission) if each["page"] == key],
        "imported": frozen.imports_behind(submission, [sheet]).get(key),
        "findings": [each for each in findings_of(review) if each.finding.address.startswith(f"steps/{key}/")],
        "finding_url": _raising(review, f"step:{key}"),
        "land": key == "land" and _land(submission, sheet),
        "mark": mark,
        "is_stale": is_stale,
        "items": [(text, item in ticked["checked"]) for item, text in checklists.items_of(sheet)],
        "form": context["can_examine"] and form_for(checklists.check_step, user, review, ticked),
    }
    return render(request, "verification/step.html", context)


@reading
def document(request: HttpRequest, review_id: UUID, revision: int, document: str) -> HttpResponse:
    submission = submission_for(signed_in(request), review_id, revision)
    setter = RunSetter(submission.run, request.path, document)
    context = frame(request, submission.review, "report", submission) | {
        "contents": setter.contents,
        "document": document,
        "documents": [(name, DOCUMENTS[name]) for name in runs.documents_of(submission.run)],
        "chapters": [(each, setter.blocks(each.blocks)) for each in outline(setter.contents.chapters)],
    }
    return render(request, "verification/document.html", context)


@reading
def figure(request: HttpRequest, review_id: UUID, revision: int, document: str, figure: int) -> HttpResponse:
    submission = submission_for(signed_in(request), review_id, revision)
    index = request.GET.get("index", "0")
    base = submission.get_absolute_url()
    report = runs.report_of(submission.run, document)
    trace = explain(submission.run.project, report.graph, figure, index, trace_urls(f"{base}documents/{document}/"))
    context = frame(request, submission.review, "report", submission) | {
        "trace": trace,
        "model_url": f"{base}steps/{trace.model_page}/",
        "trees_url": trace.trees and f"{base}imports/{trace.trees.version}/trees/",
    }
    if context["can_examine"]:
        context["finding_url"] = _raising(submission.review, f"number:{document}:{figure}:{index}")
    if entered := trace.entered:
        sha256 = submission.run.inputs["files"].get(entered.evidence)
        context |= {
            "field_url": f"{base}steps/{entered.page}/#{element_id(entered.path)}",
            "evidence_url": sha256 and f"{base}files/{sha256}/",
        }
    return render(request, "verification/trace.html", context)


@reading
def changes(request: HttpRequest, review_id: UUID, revision: int) -> HttpResponse:
    submission = submission_for(signed_in(request), review_id, revision)
    before = frozen.revision_before(submission)
    context = frame(request, submission.review, "changes", submission) | {
        "before": before,
        "comparison": before and history.compare(before.run, submission.run),
    }
    return render(request, "verification/changes.html", context)
