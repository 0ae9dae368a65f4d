"""Pages for setting up, joining and managing organisations, and for one's own account."""

from uuid import UUID

from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_required
from django.forms import Form
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from standbook.web.accounts.limits import bytes_stored
from standbook.web.accounts.models import Invitation, Membership, Organisation, User
from standbook.web.accounts.permissions import (
    signed_in,
    visible_organisations,
    why_cannot_administer,
    why_cannot_manage,
)
from standbook.web.actions.action import open_to
from standbook.web.administration import admitting, forms, services
from standbook.web.administration.actions import set_limits
from standbook.web.common.errors import RefusalError, require
from standbook.web.common.views import reading, reporting


def _sign_in(request: HttpRequest, user: User) -> HttpResponse:
    login(request, user, settings.AUTHENTICATION_BACKENDS[0])
    return redirect("home")


def _valid(form: Form) -> dict[str, str]:
    if not form.is_valid():
        raise RefusalError(" ".join(f"{form[name].label}: {errors[0]}" for name, errors in form.errors.items()))
    return form.cleaned_data


def setup(request: HttpRequest) -> HttpResponse:
    if not services.needs_setup():
        raise Http404
    form = forms.SetupForm(request.POST or None)
    if not services.setup_needs_code(request):
        del form.fields["code"]
    if form.is_valid():
        try:
            return _sign_in(request, services.create_first_administrator(request, **form.cleaned_data))
        except RefusalError as error:
            form.add_error(None, str(error))
    return render(request, "accounts/setup.html", {"form": form})


def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    invited = services.open_invitation(secret)
    user = request.user if isinstance(request.user, User) else None
    form = None
    if user and request.method == "POST":
        services.accept_invitation(secret, user)
        return redirect("home")
    if not user and not User.objects.filter(email=invited.email).exists():
        form = forms.NewAccountForm(request.POST or None)
        if form.is_valid():
            try:
                return _sign_in(request, services.accept_invitation(secret, None, **form.cleaned_data).user)
            except RefusalError as error:
                form.add_error(None, str(error))
    return render(request, "accounts/invitation.html", {"invitation": invited, "form": form})


def ask_for_account(request: HttpRequest) -> HttpResponse:
    admitting.require_open()
    form, status = forms.AccountRequestForm(request.POST or None), 200
    if form.is_valid():
        try:
            admitting.ask(request, **form.cleaned_data)
        except RefusalError as error:
            form.add_error(None, str(error))
            status = error.status
        else:
            messages.success(request, admitting.RECEIVED)
            return redirect("home" if request.user.is_authenticated else "account_login")
    return render(request, "accounts/ask.html", {"form": form}, status=status)


def _requests_page(request: HttpRequest, sent: services.Sent | None = None) -> HttpResponse:
    return render(request, "accounts/requests.html", {"requests": admitting.waiting(signed_in(request)), "sent": sent})


@reading
def account_requests(request: HttpRequest) -> HttpResponse:
    return _requests_page(request)


@login_required
@require_POST
def approve_request(request: HttpRequest, request_id: UUID) -> HttpResponse:
    return _requests_page(request, admitting.approve(signed_in(request), request_id, request.build_absolute_uri))


@login_required
@require_POST
def decline_request(request: HttpRequest, request_id: UUID) -> HttpResponse:
    admitting.decline(signed_in(request), request_id)
    messages.success(request, "The request is declined and deleted. Its sender is not told.")
    return redirect("account_requests")


@login_required
def organisations(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = forms.OrganisationForm(request.POST or None)
    if request.method == "POST":
        require(why_cannot_administer(user))
    if form.is_valid():
        return redirect("organisation", services.create_organisation(user, **form.cleaned_data).pk)
    return render(request, "accounts/organisations.html", {"organisations": visible_organisations(user), "form": form})


def organisation_for(user: User, organisation_id: UUID) -> Organisation:
    return get_object_or_404(visible_organisations(user), pk=organisation_id)


def membership_for(user: User, organisation_id: UUID, membership_id: UUID) -> Membership:
    members = Membership.objects.current().filter(organisation=organisation_for(user, organisation_id))
    return get_object_or_404(members, pk=membership_id)


def invitation_for(user: User, organisation_id: UUID, invitation_id: UUID) -> Invitation:
    invitations = Invitation.objects.open().filter(organisation=organisation_for(user, organisation_id))
    return get_object_or_404(invitations, pk=invitation_id)


@login_required
def organisation(request: HttpRequest, organisation_id: UUID) -> HttpResponse:
    user, sent = signed_in(request), None
    found = organisation_for(user, organisation_id)
    initial = {"role": services.usual_role(found)}
    form = forms.InvitationForm(request.POST or None, initial=initial)
    if request.method == "POST":
        require(why_cannot_manage(user, found))
    if form.is_valid():
        with reporting(request):
            sent = services.invite(user, found, request.build_absolute_uri, **form.cleaned_data)
            form = forms.InvitationForm(initial=initial)
    context = {
        "organisation": found,
        "members": Membership.objects.current().filter(organisation=found).select_related("user"),
        "invitations": Invitation.objects.open().filter(organisation=found),
        "can_manage": not why_cannot_manage(user, found),
        "form": form,
        "sent": sent,
        "limits": {name: found.limit(name) for name in settings.LIMITS},
        "stored": bytes_stored(found),
        "offers": open_to(user, found, [set_limits]),
    }
    return render(request, "accounts/organisation.html", context)


@login_required
@require_POST
def rename_organisation(request: HttpRequest, organisation_id: UUID) -> HttpResponse:
    user = signed_in(request)
    found = organisation_for(user, organisation_id)
    require(why_cannot_manage(user, found))
    with reporting(request, "Renamed."):
        services.rename_organisation(user, found, _valid(forms.RenameForm(request.POST))["name"])
    return redirect("organisation", organisation_id)


@login_required
@require_POST
def member(request: HttpRequest, organisation_id: UUID, membership_id: UUID) -> HttpResponse:
    user = signed_in(request)
    membership = membership_for(user, organisation_id, membership_id)
    if "remove" in request.POST:
        with reporting(request, f"{membership.user} is no longer a member."):
            services.end_membership(user, membership)
    else:
        require(why_cannot_manage(user, membership.organisation))
        with reporting(request, f"{membership.user}'s role is changed."):
            services.change_role(user, membership, _valid(forms.RoleForm(request.POST))["role"])
    left = membership.ended_at and membership.user == user
    return redirect("organisations") if left else redirect("organisation", organisation_id)


@login_required
@require_POST
def withdraw_invitation(request: HttpRequest, organisation_id: UUID, invitation_id: UUID) -> HttpResponse:
    user = signed_in(request)
    services.withdraw_invitation(user, invitation_for(user, organisation_id, invitation_id))
    messages.success(request, "The invitation is withdrawn.")
    return redirect("organisation", organisation_id)


def _account_page(request: HttpRequest, secret: str = "") -> HttpResponse:
    user = signed_in(request)
    context = {"tokens": user.tokens.all(), "secret": secret, "two_factor": is_mfa_enabled(user)}
    return render(request, "accounts/account.html", context)


@reading
def account(request: HttpRequest) -> HttpResponse:
    return _account_page(request)


@login_required
@require_POST
def rename_user(request: HttpRequest) -> HttpResponse:
    with reporting(request, "Your name is changed."):
        services.rename_user(signed_in(request), _valid(forms.NameForm(request.POST))["name"])
    return redirect("account")


@login_required
@require_POST
def create_token(request: HttpRequest) -> HttpResponse:
    secret = ""
    with reporting(request):
        _, secret = services.create_token(signed_in(request), _valid(forms.NameForm(request.POST))["name"])
    return _account_page(request, secret)


@login_required
@require_POST
def revoke_token(request: HttpRequest, token_id: UUID) -> HttpResponse:
    get_object_or_404(signed_in(request).tokens, pk=token_id).delete()
    messages.success(request, "The token no longer works.")
    return redirect("account")
