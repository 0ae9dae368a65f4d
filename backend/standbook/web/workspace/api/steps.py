"""The wizard's steps, and the running result."""

from copy import deepcopy
from typing import Any
from uuid import UUID

from django.http import Http404
from django.urls import reverse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from standbook.files.tables.grids import fill_grid
from standbook.quantifying.offers import offers_on
from standbook.quantifying.preview import preview
from standbook.quantifying.project import FIRST_STEP, Sheet
from standbook.questions.declaration import fields_of
from standbook.questions.edits import put
from standbook.questions.entries import Table
from standbook.questions.fields import Offer
from standbook.questions.problems import Problem
from standbook.web.accounts.permissions import signed_in
from standbook.web.common.api import page_of
from standbook.web.common.errors import ConflictError, RefusalError
from standbook.web.projects.models import Project
from standbook.web.projects.permissions import editable_project, project_for
from standbook.web.projects.services import drafts, editing, tasks
from standbook.web.projects.services.drafts import Draft
from standbook.web.projects.services.editing import Prefer, StaleEditError
from standbook.web.projects.services.results import by_a_job_if_large
from standbook.web.workspace import serializers as shapes
from standbook.web.workspace.api.blocks import as_json
from standbook.web.workspace.tracing import explain_draft, trace_urls
from standbook.web.workspace.wizard.actions import cells_from, entry_at, take_default

INDEX = OpenApiParameter("index", int, description="The position in a series, from 0.")


def _summary(sheet: Sheet, version: int) -> dict[str, Any]:
    problems = [] if sheet.why_not_needed else sheet.problems
    return {"key": sheet.key, "title": sheet.title, "status": sheet.status, "version": version, "problems": problems}


@by_a_job_if_large(list[Any])
def _insight(project: Project, draft: Draft, key: str) -> list[Any]:
    shown = preview(draft, drafts.sheet_of(draft, key))
    urls = trace_urls(reverse("api:step", args=[project.pk, key]), draft.data.sha256)
    return list(as_json(shown.insight, shown.graph, urls))


@by_a_job_if_large(tuple[dict[str, Any], list[Problem]])
def _result(project: Project, draft: Draft) -> tuple[dict[str, Any], list[Problem]]:
    shown = preview(draft)
    urls = trace_urls(reverse("api:step", args=[project.pk, FIRST_STEP]), draft.data.sha256)
    totals = shown.result.totals if shown.result else {}
    figures = {name: urls(shown.graph.number(figure), 0) for name, figure in totals.items()}
    return {"result": shown.result and shown.result.summary(), "figures": figures}, shown.blockers


def _in_full(project: Project, draft: Draft, key: str, version: int) -> dict[str, Any]:
    if draft.field_data.is_waiting:
        draft = drafts.load(project)
    sheet = drafts.sheet_of(draft, key)
    asks = {each.name: each.ask for each in fields_of(sheet.step.model)}
    return _summary(sheet, version) | {
        "answers": sheet.raw,
        "problems": sheet.problems,
        "suggestions": {
            name: [each.item for each in ask.suggestions(sheet.scope)] for name, ask in asks.items() if ask.suggestions
        },
        "advice": {name: ask.advice(sheet.page, sheet.scope) for name, ask in asks.items() if ask.advice},
        "defaults": {
            path: {
                "labels": [each.label for each in offers if isinstance(each, Offer)],
                "notes": [each for each in offers if isinstance(each, str)],
            }
            for path, offers in offers_on(sheet).items()
        },
        "insight": _insight(project, draft, key) if sheet.step.insight else [],
    }


class Steps(GenericAPIView[Any]):
    @extend_schema(
        summary="The project's steps, and what each lacks", responses=shapes.StepSummarySerializer(many=True)
    )
    def get(self, request: Request, project_id: UUID) -> Response:
        draft, versions = drafts.load_with_versions(project_for(signed_in(request), project_id))
        steps = [_summary(sheet, versions.get(key, 0)) for key, sheet in draft.sheets.items()]
        return page_of(self, steps, shapes.StepSummarySerializer)


class OneStep(APIView):
    @extend_schema(summary="A step's answers", responses=shapes.StepSerializer)
    def get(self, request: Request, project_id: UUID, key: str) -> Response:
        project = project_for(signed_in(request), project_id)
        draft, versions = drafts.load_with_versions(project)
        return Response(shapes.StepSerializer(_in_full(project, draft, key, versions.get(key, 0))).data)

    @extend_schema(
        summary="Replace a step's answers",
        request=shapes.SaveStepSerializer,
        responses={200: shapes.StepSerializer, 409: shapes.ConflictSerializer},
    )
    def put(self, request: Request, project_id: UUID, key: str) -> Response:
        user = signed_in(request)
        project = editable_project(user, project_id)
        given = shapes.SaveStepSerializer.read(request.data)
        prefer = Prefer(given["prefer"]) if given["prefer"] else None
        try:
            draft, version = editing.save_page(user, project, key, given["answers"], given["version"], prefer)
        except StaleEditError as stale:
            reply = vars(stale.conflict) | {"detail": str(stale), "version": stale.conflict.latest.version}
            return Response(shapes.ConflictSerializer(reply).data, status=409)
        return Response(shapes.StepSerializer(_in_full(project, draft, key, version)).data)


def _as_read(project: Project, key: str, version: int) -> Sheet:
    draft, versions = drafts.load_with_versions(project)
    sheet = drafts.sheet_of(draft, key)
    if version != versions.get(key, 0):
        raise ConflictError(f"This step is now at version {versions.get(key, 0)}. Read it again.")
    return sheet


class TakeDefault(APIView):
    @extend_schema(
        summary="Take one of the defaults that a step offers",
        request=shapes.TakeDefaultSerializer,
        responses=shapes.StepSerializer,
    )
    def post(self, request: Request, project_id: UUID, key: str) -> Response:
        user = signed_in(request)
        project = editable_project(user, project_id)
        given = shapes.TakeDefaultSerializer.read(request.data)
        sheet = _as_read(project, key, given["version"])
        answers = deepcopy(sheet.raw)
        take_default(sheet, answers, given["path"], given["take"])
        draft, version = editing.save_page(user, project, key, answers, given["version"])
        return Response(shapes.StepSerializer(_in_full(project, draft, key, version)).data)


class FillTable(APIView):
    @extend_schema(
        summary="Replace a table from a file or pasted text",
        request=shapes.FillTableSerializer,
        responses=shapes.FilledSerializer,
    )
    def post(self, request: Request, project_id: UUID, key: str) -> Response:
        user = signed_in(request)
        project = editable_project(user, project_id)
        given = shapes.FillTableSerializer.read(request.data)
        sheet = _as_read(project, key, given["version"])
        table = entry_at(sheet, given["path"])
        answers = deepcopy(sheet.raw)
        if not isinstance(table, Table):
            raise RefusalError(f"{table.label} is not a table.")
        rows, notices = fill_grid(table, table.stored_rows, *cells_from(given, given["file"]))
        put(answers, given["path"], (table.raw or {}) | {"rows": rows})
        draft, version = editing.save_page(user, project, key, answers, given["version"])
        return Response(shapes.FilledSerializer(_in_full(project, draft, key, version) | {"notices": notices}).data)


class StepTask(APIView):
    @extend_schema(summary="Where a step's slow work stands, such as optimising", responses=shapes.TaskSerializer)
    def get(self, request: Request, project_id: UUID, key: str) -> Response:
        project = project_for(signed_in(request), project_id)
        if (found := tasks.standing(project, drafts.sheet_of(drafts.load(project), key))) is None:
            raise Http404
        return Response(shapes.TaskSerializer(found).data)

    @extend_schema(summary="Start it, if it is due", request=None, responses={202: shapes.TaskSerializer})
    def post(self, request: Request, project_id: UUID, key: str) -> Response:
        user = signed_in(request)
        return Response(shapes.TaskSerializer(tasks.start(user, project_for(user, project_id), key)).data, status=202)


class Result(APIView):
    @extend_schema(summary="The running result, and the completeness check", responses=shapes.PreviewSerializer)
    def get(self, request: Request, project_id: UUID) -> Response:
        project = project_for(signed_in(request), project_id)
        reply, blockers = _result(project, draft := drafts.load(project))
        return Response(shapes.PreviewSerializer(reply | {"blockers": blockers, "problems": draft.problems()}).data)


class DraftFigure(APIView):
    @extend_schema(
        summary="Where a number of the draft comes from",
        parameters=[INDEX, OpenApiParameter("inputs", str, description="The start of the inputs' hash.")],
        responses=shapes.ExplanationSerializer,
    )
    def get(self, request: Request, project_id: UUID, key: str, figure: int) -> Response:
        project = project_for(signed_in(request), project_id)
        base = reverse("api:step", args=[project_id, key])
        return Response(
            shapes.ExplanationSerializer(explain_draft(project, key, figure, request.query_params, base)).data
        )
