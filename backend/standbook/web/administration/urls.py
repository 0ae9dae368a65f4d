from django.urls import path

from standbook.web.actions.routes import routes_of
from standbook.web.administration import api as endpoints
from standbook.web.administration import views
from standbook.web.administration.actions import set_limits

_ORGANISATION = "organisations/<uuid:organisation_id>/"
_MEMBER = f"{_ORGANISATION}members/<uuid:membership_id>/"
_INVITATION = f"{_ORGANISATION}invitations/<uuid:invitation_id>/"
_REQUEST = "account-requests/<uuid:request_id>/"

_limits = routes_of("organisation", _ORGANISATION, views.organisation_for, [set_limits])

pages = [
    *_limits.pages,
    path("setup/", views.setup, name="setup"),
    path("invitations/<slug:secret>/", views.invitation, name="invitation"),
    path("account-requests/", views.account_requests, name="account_requests"),
    path("account-requests/new/", views.ask_for_account, name="ask_for_account"),
    path(f"{_REQUEST}approve/", views.approve_request, name="approve_request"),
    path(f"{_REQUEST}decline/", views.decline_request, name="decline_request"),
    path("account/", views.account, name="account"),
    path("account/name/", views.rename_user, name="rename_user"),
    path("account/tokens/", views.create_token, name="create_token"),
    path("account/tokens/<uuid:token_id>/revoke/", views.revoke_token, name="revoke_token"),
    path("organisations/", views.organisations, name="organisations"),
    path(_ORGANISATION, views.organisation, name="organisation"),
    path(f"{_ORGANISATION}name/", views.rename_organisation, name="rename_organisation"),
    path(_MEMBER, views.member, name="member"),
    path(f"{_INVITATION}withdraw/", views.withdraw_invitation, name="withdraw_invitation"),
]

api = [
    *_limits.api,
    path("auth/token/", endpoints.SignIn.as_view()),
    path("setup/", endpoints.Setup.as_view()),
    path("account-requests/", endpoints.AccountRequests.as_view()),
    path("account-requests/new/", endpoints.AskForAccount.as_view()),
    path(f"{_REQUEST}approve/", endpoints.ApproveRequest.as_view()),
    path(f"{_REQUEST}decline/", endpoints.DeclineRequest.as_view()),
    path("me/", endpoints.Me.as_view()),
    path("tokens/", endpoints.Tokens.as_view()),
    path("tokens/<uuid:token_id>/", endpoints.Token.as_view()),
    path("invitations/accept/", endpoints.AcceptInvitation.as_view()),
    path("organisations/", endpoints.Organisations.as_view()),
    path(_ORGANISATION, endpoints.OneOrganisation.as_view()),
    path(f"{_ORGANISATION}members/", endpoints.Members.as_view()),
    path(_MEMBER, endpoints.Member.as_view()),
    path(f"{_ORGANISATION}invitations/", endpoints.Invitations.as_view()),
    path(_INVITATION, endpoints.OneInvitation.as_view()),
]
