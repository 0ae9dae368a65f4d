"""Land, imports and stocks. What they are made from is edited as steps."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.generics import GenericAPIView, ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from standbook.files.inventory.answering import place_of, value_of
from standbook.forest.inventory.answers import Answer
from standbook.forest.inventory.breakdowns import by_species
from standbook.forest.inventory.summary import summary
from standbook.forest.land.tract import Tract
from standbook.monitoring.measuring import measure
from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.monitoring.pages.land import Land, Tracts
from standbook.monitoring.specs import ROLES, shown, source_of, spec_of
from standbook.quantifying.calculating import inputs_of
from standbook.quantifying.project import Scope
from standbook.questions.problems import InputError
from standbook.web.accounts.permissions import signed_in
from standbook.web.common.api import page_of
from standbook.web.common.errors import ConflictError
from standbook.web.inventory import serializers as shapes
from standbook.web.inventory.models import InventoryVersion, MonitoringPeriod, Plot
from standbook.web.inventory.permissions import import_for, imports_of
from standbook.web.inventory.services import imports
from standbook.web.inventory.services.drafts import inventory_at, when_ready
from standbook.web.inventory.services.previews import previewed
from standbook.web.inventory.services.questions import open_questions
from standbook.web.projects.permissions import project_for
from standbook.web.projects.services import drafts


def _tracts(scope: Scope, section: Tracts) -> tuple[Tract, ...]:
    try:
        return section.tracts(scope)
    except InputError as error:
        if scope.project.field_data.is_waiting:
            raise ConflictError(error.problems[0].message) from None
        return ()


class Parcels(GenericAPIView[Any]):
    @extend_schema(summary="The project's parcels", responses=shapes.ParcelSerializer(many=True))
    def get(self, request: Request, project_id: UUID) -> Response:
        scope = drafts.load(project_for(signed_in(request), project_id)).scope
        listed = [{"tract": each} for each in _tracts(scope, scope.page(Land).parcels)]
        return page_of(self, listed, shapes.ParcelSerializer)


class Strata(GenericAPIView[Any]):
    @extend_schema(summary="The strata of every stratification", responses=shapes.StratumSerializer(many=True))
    def get(self, request: Request, project_id: UUID) -> Response:
        scope = drafts.load(project_for(signed_in(request), project_id)).scope
        listed = [
            {"stratification": each.id, "tract": tract}
            for each in scope.page(Land).stratifications
            for tract in _tracts(scope, each.strata)
        ]
        return page_of(self, listed, shapes.StratumSerializer)


class Periods(ListAPIView[MonitoringPeriod]):
    """The monitoring periods. To run one, give its key when starting a run."""

    queryset = MonitoringPeriod.objects.none()
    serializer_class = shapes.PeriodSerializer

    def get_queryset(self) -> QuerySet[MonitoringPeriod]:
        return project_for(signed_in(self.request), self.kwargs["project_id"]).periods.all()


class Imports(ListAPIView[InventoryVersion]):
    """Every version of every inventory, newest first."""

    queryset = InventoryVersion.objects.none()
    serializer_class = shapes.ImportSerializer

    def get_queryset(self) -> QuerySet[InventoryVersion]:
        return imports_of(project_for(signed_in(self.request), self.kwargs["project_id"]))


class Plots(ListAPIView[Plot]):
    """The plots of an import."""

    queryset = Plot.objects.none()
    serializer_class = shapes.PlotSerializer

    def get_queryset(self) -> QuerySet[Plot]:
        return import_for(signed_in(self.request), self.kwargs["project_id"], self.kwargs["number"]).plots.all()


class OneImport(APIView):
    @extend_schema(summary="An import, its job and its first findings", responses=shapes.ImportSerializer)
    def get(self, request: Request, project_id: UUID, number: int) -> Response:
        return Response(shapes.ImportSerializer(import_for(signed_in(request), project_id, number)).data)


class StartImport(APIView):
    @extend_schema(
        summary="Import an inventory as its step now stands", request=None, responses={202: shapes.ImportSerializer}
    )
    def post(self, request: Request, project_id: UUID, key: str) -> Response:
        user = signed_in(request)
        return Response(
            shapes.ImportSerializer(imports.start(user, project_for(user, project_id), key)).data, status=202
        )


class Columns(APIView):
    @extend_schema(summary="What each column of an inventory's files is taken to be", responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, project_id: UUID, key: str) -> Response:
        scope = inventory_at(project_for(signed_in(request), project_id), key)
        page = scope.page(InventoryFiles)
        files = {role: getattr(page, role) for role in ROLES if shown(getattr(page, role).file)}
        return Response(
            {
                role: [column._asdict() for column in previewed(source_of(scope, each), role)]
                for role, each in files.items()
            }
        )


class Questions(APIView):
    @extend_schema(
        summary="What an inventory's files still need to be told, and the answers", responses=OpenApiTypes.OBJECT
    )
    def get(self, request: Request, project_id: UUID, key: str) -> Response:
        project = project_for(signed_in(request), project_id)
        scope = inventory_at(project, key)
        with when_ready():
            questions = open_questions(project, scope.members[0].value, spec_of(scope))
        return Response(
            {"questions": [{"text": each.text, "answers": [*map(_answer, each.answers)]} for each in questions]}
        )


def _answer(answer: Answer) -> dict[str, Any]:
    path, row = place_of(answer)
    return {"label": answer.label, "path": path} | ({"row": row} if row else {"value": value_of(answer) or None})


class Stocks(APIView):
    @extend_schema(
        summary="An imported inventory's stocks, as the command line gives them", responses=OpenApiTypes.OBJECT
    )
    def get(self, request: Request, project_id: UUID, key: str) -> Response:
        scope = inventory_at(project_for(signed_in(request), project_id), key)
        with when_ready():
            stocks = measure(scope, inputs_of(scope.project)).stocks
        return Response(summary(stocks) | {"by_species": [each._asdict() for each in by_species(stocks)]})
