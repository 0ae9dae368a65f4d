"""Runs and their results."""

from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from standbook.documents.report import REPORT
from standbook.web.accounts.permissions import signed_in
from standbook.web.projects.models import Run
from standbook.web.projects.permissions import editable_project, project_for, run_for, runs_of
from standbook.web.projects.services import history, runs
from standbook.web.workspace import serializers as shapes
from standbook.web.workspace.api.blocks import as_json
from standbook.web.workspace.api.steps import INDEX
from standbook.web.workspace.tracing import TraceUrl, document_url, explain, trace_urls


def _urls(run: Run, document: str) -> TraceUrl:
    return trace_urls(document_url(run, document, "api:"))


class Runs(ListAPIView[Run]):
    """The project's runs, newest first."""

    queryset = Run.objects.none()
    serializer_class = shapes.RunSerializer

    def get_queryset(self) -> QuerySet[Run]:
        return runs_of(project_for(signed_in(self.request), self.kwargs["project_id"]))

    @extend_schema(
        summary="Run the project as it now stands",
        request=shapes.StartRunSerializer,
        responses={202: shapes.RunSerializer},
    )
    def post(self, request: Request, project_id: UUID) -> Response:
        user = signed_in(request)
        project = editable_project(user, project_id)
        given = shapes.StartRunSerializer.read(request.data)
        return Response(shapes.RunSerializer(runs.start_run(user, project, given["period"])).data, status=202)


class OneRun(APIView):
    @extend_schema(summary="A run, its jobs and its result", responses=shapes.RunSerializer)
    def get(self, request: Request, project_id: UUID, number: int) -> Response:
        return Response(shapes.RunSerializer(run_for(signed_in(request), project_id, number)).data)


class RunReport(APIView):
    @extend_schema(summary="The report's chapters, with a trace for each number", responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, project_id: UUID, number: int, document: str = REPORT) -> Response:
        run = run_for(signed_in(request), project_id, number)
        report = runs.report_of(run, document)
        return Response(as_json(report.contents, report.graph, _urls(run, document)))


@extend_schema_view(get=extend_schema(summary="The same for the run's `summary` or `confidential` annex"))
class RunDocument(RunReport):
    pass


class RunFigure(APIView):
    @extend_schema(
        summary="Where a number of the run comes from", parameters=[INDEX], responses=shapes.ExplanationSerializer
    )
    def get(self, request: Request, project_id: UUID, number: int, figure: int, document: str = REPORT) -> Response:
        run = run_for(signed_in(request), project_id, number)
        index = request.query_params.get("index", "0")
        explanation = explain(run.project, runs.report_of(run, document).graph, figure, index, _urls(run, document))
        return Response(shapes.ExplanationSerializer(explanation).data)


@extend_schema_view(get=extend_schema(summary="Where a number of that document comes from"))
class DocumentFigure(RunFigure):
    pass


class Compare(APIView):
    @extend_schema(summary="What changed from this run to another", responses=shapes.ComparisonSerializer)
    def get(self, request: Request, project_id: UUID, number: int, other: int) -> Response:
        first, second = (run_for(signed_in(request), project_id, each) for each in (number, other))
        return Response(shapes.ComparisonSerializer(history.compare(first, second)).data)
