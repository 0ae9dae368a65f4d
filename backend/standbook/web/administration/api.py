"""The API for accounts and organisations."""

from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.parsers import JSONParser
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from standbook.web.accounts.authentication import TokenAuthentication, check_credentials
from standbook.web.accounts.models import AccountRequest, ApiToken, Invitation, Membership, Organisation, User
from standbook.web.accounts.permissions import (
    signed_in,
    visible_organisations,
    why_cannot_administer,
    why_cannot_manage,
)
from standbook.web.administration import admitting, services
from standbook.web.administration import serializers as shapes
from standbook.web.administration.views import invitation_for, membership_for, organisation_for
from standbook.web.common.errors import require


def _new_token(user: User, name: str, status: int = 201) -> Response:
    token, secret = services.create_token(user, name)
    return Response({"id": token.pk, "name": token.name, "token": secret}, status=status)


class SignIn(APIView):
    authentication_classes = [TokenAuthentication]
    permission_classes = [AllowAny]

    @extend_schema(summary="Sign in for a token", request=shapes.SignInSerializer, responses=shapes.NewTokenSerializer)
    def post(self, request: Request) -> Response:
        given = shapes.SignInSerializer.read(request.data)
        user = check_credentials(request._request, given["email"], given["password"], given["code"])
        return _new_token(user, given["name"], status=200)


class Setup(APIView):
    permission_classes = [AllowAny]
    # A web page elsewhere could post a form to this machine, but not JSON.
    parser_classes = [JSONParser]

    @extend_schema(
        summary="Create the first administrator", request=shapes.SetupSerializer, responses={201: shapes.UserSerializer}
    )
    def post(self, request: Request) -> Response:
        user = services.create_first_administrator(request._request, **shapes.SetupSerializer.read(request.data))
        return Response(shapes.UserSerializer(user).data, status=201)


class Me(APIView):
    @extend_schema(summary="Who is signed in", responses=shapes.UserSerializer)
    def get(self, request: Request) -> Response:
        return Response(shapes.UserSerializer(signed_in(request)).data)

    @extend_schema(summary="Change your name", request=shapes.RenameSerializer, responses=shapes.UserSerializer)
    def patch(self, request: Request) -> Response:
        services.rename_user(signed_in(request), shapes.RenameSerializer.read(request.data)["name"])
        return self.get(request)


class Tokens(ListAPIView[ApiToken]):
    """Your API tokens."""

    queryset = ApiToken.objects.none()
    serializer_class = shapes.TokenSerializer

    def get_queryset(self) -> QuerySet[ApiToken]:
        return signed_in(self.request).tokens.all()

    @extend_schema(
        summary="Make a token", request=shapes.NewTokenSerializer, responses={201: shapes.NewTokenSerializer}
    )
    def post(self, request: Request) -> Response:
        return _new_token(signed_in(request), shapes.NewTokenSerializer.read(request.data)["name"])


class Token(APIView):
    @extend_schema(summary="Revoke a token", responses={204: None})
    def delete(self, request: Request, token_id: UUID) -> Response:
        get_object_or_404(signed_in(request).tokens, pk=token_id).delete()
        return Response(status=204)


class Organisations(ListAPIView[Organisation]):
    """Your organisations. An administrator sees them all."""

    queryset = Organisation.objects.none()
    serializer_class = shapes.OrganisationSerializer

    def get_queryset(self) -> QuerySet[Organisation]:
        return visible_organisations(signed_in(self.request))

    @extend_schema(
        summary="Create an organisation",
        request=shapes.NewOrganisationSerializer,
        responses={201: shapes.OrganisationSerializer},
    )
    def post(self, request: Request) -> Response:
        user = signed_in(request)
        require(why_cannot_administer(user))
        created = services.create_organisation(user, **shapes.NewOrganisationSerializer.read(request.data))
        return Response(shapes.OrganisationSerializer(created).data, status=201)


def _managed(request: Request, organisation_id: UUID) -> Organisation:
    organisation = organisation_for(signed_in(request), organisation_id)
    require(why_cannot_manage(signed_in(request), organisation))
    return organisation


class OneOrganisation(APIView):
    @extend_schema(summary="An organisation", responses=shapes.OrganisationSerializer)
    def get(self, request: Request, organisation_id: UUID) -> Response:
        return Response(shapes.OrganisationSerializer(organisation_for(signed_in(request), organisation_id)).data)

    @extend_schema(summary="Rename it", request=shapes.RenameSerializer, responses=shapes.OrganisationSerializer)
    def patch(self, request: Request, organisation_id: UUID) -> Response:
        organisation = _managed(request, organisation_id)
        services.rename_organisation(signed_in(request), organisation, **shapes.RenameSerializer.read(request.data))
        return self.get(request, organisation_id)


class Members(ListAPIView[Membership]):
    """An organisation's members."""

    queryset = Membership.objects.none()
    serializer_class = shapes.MemberSerializer

    def get_queryset(self) -> QuerySet[Membership]:
        organisation = organisation_for(signed_in(self.request), self.kwargs["organisation_id"])
        return Membership.objects.current().filter(organisation=organisation).select_related("user")


class Member(APIView):
    @extend_schema(summary="Change a member's role", request=shapes.RoleSerializer, responses=shapes.MemberSerializer)
    def patch(self, request: Request, organisation_id: UUID, membership_id: UUID) -> Response:
        _managed(request, organisation_id)
        membership = membership_for(signed_in(request), organisation_id, membership_id)
        services.change_role(signed_in(request), membership, **shapes.RoleSerializer.read(request.data))
        return Response(shapes.MemberSerializer(membership).data)

    @extend_schema(summary="Remove a member, or leave", responses={204: None})
    def delete(self, request: Request, organisation_id: UUID, membership_id: UUID) -> Response:
        user = signed_in(request)
        services.end_membership(user, membership_for(user, organisation_id, membership_id))
        return Response(status=204)


class Invitations(ListAPIView[Invitation]):
    """An organisation's open invitations."""

    queryset = Invitation.objects.none()
    serializer_class = shapes.InvitationSerializer

    def get_queryset(self) -> QuerySet[Invitation]:
        return Invitation.objects.open().filter(organisation=_managed(self.request, self.kwargs["organisation_id"]))

    @extend_schema(
        summary="Invite someone", request=shapes.InviteSerializer, responses={201: shapes.SentInvitationSerializer}
    )
    def post(self, request: Request, organisation_id: UUID) -> Response:
        organisation = _managed(request, organisation_id)
        given = shapes.InviteSerializer.read(request.data)
        sent = services.invite(signed_in(request), organisation, request.build_absolute_uri, **given)
        return Response(shapes.SentInvitationSerializer(sent).data, status=201)


class OneInvitation(APIView):
    @extend_schema(summary="Withdraw an invitation", responses={204: None})
    def delete(self, request: Request, organisation_id: UUID, invitation_id: UUID) -> Response:
        user = signed_in(request)
        services.withdraw_invitation(user, invitation_for(user, organisation_id, invitation_id))
        return Response(status=204)


class AcceptInvitation(APIView):
    permission_classes = [AllowAny]

    @extend_schema(
        summary="Accept an invitation", request=shapes.AcceptSerializer, responses={201: shapes.MemberSerializer}
    )
    def post(self, request: Request) -> Response:
        user = request.user if isinstance(request.user, User) else None
        membership = services.accept_invitation(user=user, **shapes.AcceptSerializer.read(request.data))
        return Response(shapes.MemberSerializer(membership).data, status=201)


class AskForAccount(APIView):
    permission_classes = [AllowAny]

    @extend_schema(
        summary="Ask for an account, where the site allows it",
        request=shapes.AskSerializer,
        responses={202: shapes.ReceivedSerializer},
    )
    def post(self, request: Request) -> Response:
        admitting.require_open()
        admitting.ask(request._request, **shapes.AskSerializer.read(request.data))
        return Response({"detail": admitting.RECEIVED}, status=202)


class AccountRequests(ListAPIView[AccountRequest]):
    """The requests for an account that await an administrator."""

    queryset = AccountRequest.objects.none()
    serializer_class = shapes.AccountRequestSerializer

    def get_queryset(self) -> QuerySet[AccountRequest]:
        return admitting.waiting(signed_in(self.request))


class ApproveRequest(APIView):
    @extend_schema(summary="Approve a request for an account", request=None, responses={201: shapes.ApprovedSerializer})
    def post(self, request: Request, request_id: UUID) -> Response:
        sent = admitting.approve(signed_in(request), request_id, request.build_absolute_uri)
        return Response(shapes.ApprovedSerializer(sent).data, status=201)


class DeclineRequest(APIView):
    @extend_schema(summary="Decline a request for an account", request=None, responses={204: None})
    def post(self, request: Request, request_id: UUID) -> Response:
        admitting.decline(signed_in(request), request_id)
        return Response(status=204)
