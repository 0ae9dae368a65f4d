from typing import Any

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import JSONParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from standbook.forest.defaults.zones import CONTINENTS, ZONES
from standbook.forest.estimate.forecast import Estimate
from standbook.forest.estimate.idea import SETTINGS, IdeaError
from standbook.forest.estimate.summary import summary
from standbook.web.accounts.permissions import signed_in
from standbook.web.common.api import Plain
from standbook.web.common.downloads import AnyType
from standbook.web.common.errors import RefusalError
from standbook.web.common.views import download
from standbook.web.workspace.api.projects import owner_for
from standbook.web.workspace.estimating import services
from standbook.web.workspace.forms import require_a_home
from standbook.web.workspace.serializers import OwnerSerializer, ProjectSerializer


class IdeaSerializer(Plain):
    zone = serializers.CharField(help_text=f"One of: {', '.join(ZONES)}.")
    continent = serializers.CharField(required=False, help_text=f"One of: {', '.join(CONTINENTS)}.")
    species = serializers.CharField(required=False, help_text="Several are parted by commas.")
    regrowth = serializers.BooleanField(default=False)
    file = serializers.FileField(required=False, help_text="A boundary, in place of `area_ha`.")
    layer = serializers.CharField(required=False)
    projection = serializers.CharField(required=False)
    corners = serializers.CharField(required=False, help_text="Or a latitude and a longitude on each line.")

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {
            name: (serializers.IntegerField if each.is_whole else serializers.FloatField)(
                required=False, help_text=f"{each.label}{f', {each.unit}' * bool(each.unit)}. {each.help}"
            )
            for name, each in SETTINGS.items()
        }

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if unknown := sorted(set(self.initial_data) - set(self.fields)):
            raise serializers.ValidationError(f"“{unknown[0][:60]}” is not one of: {', '.join(self.fields)}.")
        return attrs


class EstimatedProjectSerializer(IdeaSerializer, OwnerSerializer):
    methodology = serializers.CharField()
    name = serializers.CharField(default="", max_length=200)


class _Estimating(APIView):
    parser_classes = [JSONParser, MultiPartParser]

    def read(self, shape: type[IdeaSerializer]) -> tuple[dict[str, Any], Estimate, services.Mapped | None]:
        require_a_home(signed_in(self.request))
        given = shape.read(self.request.data)
        boundary = services.mapped(given)
        try:
            return given, services.estimate_of(given, boundary), boundary
        except IdeaError as error:
            raise RefusalError(f"{error.name}: {error}") from None


class FirstEstimate(_Estimating):
    @extend_schema(summary="A first estimate for planting", request=IdeaSerializer, responses=OpenApiTypes.OBJECT)
    def post(self, request: Request) -> Response:
        _, found, _ = self.read(IdeaSerializer)
        fits = [{"key": each.key, "why_unfit": reason} for each, reason in services.methodologies_for(found)]
        return Response(summary(found) | {"methodologies": fits})


class EstimatePdf(_Estimating):
    content_negotiation_class: Any = AnyType

    @extend_schema(
        summary="The same on two pages",
        request=IdeaSerializer,
        responses={(200, "application/pdf"): OpenApiTypes.BINARY},
    )
    def post(self, request: Request) -> FileResponse:
        return download(services.pdf_of(self.read(IdeaSerializer)[1]), "first-estimate.pdf", "application/pdf")


class EstimatedProject(_Estimating):
    @extend_schema(
        summary="Create a project from a first estimate",
        request=EstimatedProjectSerializer,
        responses={201: ProjectSerializer},
    )
    def post(self, request: Request) -> Response:
        user, (given, found, boundary) = signed_in(request), self.read(EstimatedProjectSerializer)
        owner = owner_for(user, given["organisation"])
        project = services.create_project(user, owner, found, boundary, given["methodology"], given["name"])
        return Response(ProjectSerializer(project).data, status=201)
