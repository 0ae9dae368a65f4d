"""Projects, what they can be made from, and their files and history."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.generics import GenericAPIView, ListAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from standbook.examples import example_names
from standbook.methodologies.catalogue import all_methodologies
from standbook.quantifying.situation import QUESTIONS
from standbook.questions.schema import object_schema
from standbook.web.accounts.models import Organisation, User
from standbook.web.accounts.permissions import organisations_of, signed_in, why_cannot_work
from standbook.web.common.api import page_of
from standbook.web.common.blobs import read_upload
from standbook.web.common.errors import RefusalError, require
from standbook.web.projects.models import Change, Project, ProjectFile
from standbook.web.projects.permissions import editable_project, homes_for_projects, project_for, visible_projects
from standbook.web.projects.services import editing, files, folders
from standbook.web.workspace import serializers as shapes
from standbook.web.workspace.forms import SituationForm, require_a_home


class Methodologies(GenericAPIView[Any]):
    @extend_schema(
        summary="The methodologies, with each step's schema and why one does not fit",
        parameters=[
            OpenApiParameter(name, enum=[*map(str, answers)], description=text)
            for name, (text, answers) in QUESTIONS.items()
        ],
        responses=shapes.MethodologySerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        if not (questions := SituationForm(request.query_params)).is_valid():
            raise RefusalError(f"These are not among the answers: {', '.join(questions.errors)}.")
        described = [
            vars(methodology)
            | {
                "why_unfit": list(methodology.why_unfit(questions.situation)),
                "steps": [
                    vars(step) | {"repeated_for": step.per and step.per.noun, "schema": object_schema(step.fields)}
                    for step in methodology.steps
                ],
            }
            for methodology in all_methodologies().values()
        ]
        return page_of(self, described, shapes.MethodologySerializer)


class Examples(GenericAPIView[Any]):
    @extend_schema(summary="The example projects", responses=shapes.ExampleSerializer(many=True))
    def get(self, request: Request) -> Response:
        examples = [{"key": key, "name": name} for key, name in example_names().items()]
        return page_of(self, examples, shapes.ExampleSerializer)


def owner_for(user: User, organisation_id: UUID | None) -> Organisation:
    if organisation_id:
        return get_object_or_404(organisations_of(user), pk=organisation_id)
    homes = list(homes_for_projects(require_a_home(user)))
    if len(homes) > 1:
        raise RefusalError("Say which `organisation` the project belongs to.")
    return homes[0]


class Projects(ListAPIView[Project]):
    """Your organisations' projects, the last changed first."""

    queryset = Project.objects.none()
    serializer_class = shapes.ProjectSerializer

    def get_queryset(self) -> QuerySet[Project]:
        return visible_projects(signed_in(self.request))

    @extend_schema(
        summary="Create a project", request=shapes.NewProjectSerializer, responses={201: shapes.ProjectSerializer}
    )
    def post(self, request: Request) -> Response:
        user = signed_in(request)
        given = shapes.NewProjectSerializer.read(request.data)
        owner = owner_for(user, given["organisation"])
        if given["example"]:
            project = folders.create_from_example(user, owner, given["example"])
        else:
            project = folders.create_empty(user, owner, given["methodology"], given["name"])
        return Response(shapes.ProjectSerializer(project).data, status=201)


class Import(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        summary="Import a zipped project folder",
        request=shapes.ImportSerializer,
        responses={201: shapes.ImportedSerializer},
    )
    def post(self, request: Request) -> Response:
        user = signed_in(request)
        given = shapes.ImportSerializer.read(request.data)
        project, notices = folders.import_archive(
            user, owner_for(user, given["organisation"]), *read_upload(given["file"])
        )
        return Response(shapes.ImportedSerializer({"project": project, "notices": notices}).data, status=201)


class OneProject(APIView):
    @extend_schema(summary="A project", responses=shapes.ProjectSerializer)
    def get(self, request: Request, project_id: UUID) -> Response:
        return Response(shapes.ProjectSerializer(project_for(signed_in(request), project_id)).data)

    @extend_schema(summary="Archive or reopen it", request=shapes.ArchiveSerializer, responses=shapes.ProjectSerializer)
    def patch(self, request: Request, project_id: UUID) -> Response:
        user = signed_in(request)
        project = project_for(user, project_id)
        require(why_cannot_work(user, project.organisation))
        folders.set_archived(user, project, **shapes.ArchiveSerializer.read(request.data))
        return Response(shapes.ProjectSerializer(project).data)


class Files(ListAPIView[ProjectFile]):
    """The project's evidence files."""

    queryset = ProjectFile.objects.none()
    serializer_class = shapes.FileSerializer
    parser_classes = [MultiPartParser]

    def get_queryset(self) -> QuerySet[ProjectFile]:
        return project_for(signed_in(self.request), self.kwargs["project_id"]).files.all()

    @extend_schema(summary="Attach a file", request=shapes.UploadSerializer, responses={201: shapes.FileSerializer})
    def post(self, request: Request, project_id: UUID) -> Response:
        user = signed_in(request)
        project = editable_project(user, project_id)
        file = files.attach(user, project, *read_upload(shapes.UploadSerializer.read(request.data)["file"]))
        return Response(shapes.FileSerializer(file).data, status=201)


class OneFile(APIView):
    @extend_schema(summary="Remove a file that no step uses", responses={204: None})
    def delete(self, request: Request, project_id: UUID, file_id: UUID) -> Response:
        user = signed_in(request)
        files.detach(user, get_object_or_404(project_for(user, project_id).files, pk=file_id))
        return Response(status=204)


class Changes(ListAPIView[Change]):
    """Every change to the project, newest first."""

    queryset = Change.objects.none()
    serializer_class = shapes.ChangeSerializer

    def get_queryset(self) -> QuerySet[Change]:
        return project_for(signed_in(self.request), self.kwargs["project_id"]).changes.select_related("user")


class Restore(APIView):
    @extend_schema(summary="Put a step back as it was before this change", request=None, responses={204: None})
    def post(self, request: Request, project_id: UUID, change_id: UUID) -> Response:
        user = signed_in(request)
        editing.restore_before(user, get_object_or_404(project_for(user, project_id).changes, pk=change_id))
        return Response(status=204)
