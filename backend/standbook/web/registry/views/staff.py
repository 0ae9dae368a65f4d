"""The queue, a case, a registered project and its reversals, and the rules."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from standbook.web.accounts.permissions import is_registry_staff, signed_in
from standbook.web.actions.action import open_to
from standbook.web.audit.models import Event
from standbook.web.common.errors import require
from standbook.web.common.views import paged, reading
from standbook.web.inventory.maps import drawn
from standbook.web.projects.permissions import project_for
from standbook.web.registry import balances, overlaps, public
from standbook.web.registry.models import Case, CommitmentPeriod, Listing, Reversal
from standbook.web.registry.permissions import case_for, listing_for, reversal_for, visible_cases
from standbook.web.registry.services import deciding, issuing, losses, reversals, rules, standing, variances
from standbook.web.registry.services.amendments import charged_for_land
from standbook.web.registry.services.checks.period import corrections_to_issued
from standbook.web.registry.services.checks.verdicts import checks_of, plan_changes_of
from standbook.web.registry.services.expiry import today
from standbook.web.verification.models import Policy
from standbook.web.verification.services.reworking import reworked
from standbook.web.workspace.views.frame import frame

LISTING_ACTIONS = [
    losses.report_loss,
    standing.reinstate,
    standing.release,
    standing.suspend,
    standing.freeze,
    standing.close,
]
_MOST_LISTED = 100


def _timeline(address: str) -> list[Event]:
    return list(Event.objects.filter(subject=address).select_related("user").order_by("-number"))


@reading
def queue(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    is_decided = "decided" in request.GET
    require("" if is_registry_staff(user) else "The queue is for the registry's staff.")
    cases = visible_cases(user).select_related("review__body", "review__signature__opinion")
    late = standing.overdue(Listing.objects.defer("outline")).order_by("verified_until")
    context = {
        "is_decided": is_decided,
        "page": paged(
            request,
            cases.exclude(state__in=Case.PENDING).reverse() if is_decided else cases.filter(state__in=Case.PENDING),
        ),
        "reversals": Reversal.objects.filter(
            state__in=[Reversal.State.REPORTED, Reversal.State.VERIFIED]
        ).select_related("listing")[:_MOST_LISTED],
        "debts": balances.debts(Reversal.objects.filter(state=Reversal.State.CLASSED)),
        "overdue": late[:_MOST_LISTED],
        "overdue_count": late.count(),
        "tab": "queue",
    }
    return render(request, "registry/queue.html", context)


def proposal_shown(case: Case) -> issuing.Proposal | None:
    if case.proposal and case.state in (Case.State.PROPOSED, Case.State.APPROVED, Case.State.UNDONE):
        return issuing.Proposal.from_json(case.proposal)
    listing = case.listing
    is_next = listing and case.review.period and (case.review.latest.first_day - listing.verified_until).days == 1
    is_ready = is_next and case.state == Case.State.WAITING and case.recomputation
    return issuing.proposal_for(case, listing) if listing and is_ready else None


@reading
def one_case(request: HttpRequest, case_id: UUID) -> HttpResponse:
    user = signed_in(request)
    case = case_for(user, case_id)
    is_staff = is_registry_staff(user)
    review, proposal = case.review, proposal_shown(case)
    context: dict[str, Any] = {
        "case": case,
        "review": review,
        "listing": case.listing,
        "opinion": review.signature.opinion,
        "proposal": proposal,
        "vintages": proposal and list(zip(review.signature.opinion.vintages, proposal.vintages, strict=True)),
        "charged": proposal and case.listing and charged_for_land(case.listing, review.latest),
        "brought_tco2e": proposal and proposal.brought_forward(review.latest.net_tco2e),
        "changes": plan_changes_of(case),
        "found": case.recomputation and reworked(review.latest),
        "losses": losses.losses_for(review.latest),
        "is_staff": is_staff,
        "tab": "queue" if is_staff else "",
    }
    # The checks name other developers' submissions.
    if is_staff:
        claim, listing = overlaps.claim_of(case), case.listing
        registered = overlaps.registered_claim(listing) if listing and case.state in Case.PENDING else None
        context |= {
            "checks": checks_of(case),
            "variance": variances.proposed_for(case),
            "map": claim
            and drawn(overlaps.map_of(claim, overlaps.overlaps_of(claim) + overlaps.successions_of(claim), registered)),
            "offers": (offers := open_to(user, case, deciding.ACTIONS)),
            "is_held_up": not {each.name for each in offers} & {"register", "propose", "approve", "grant-variance"},
            "is_own_proposal": case.state == Case.State.PROPOSED and case.proposed_by_id == user.pk,
            "timeline": _timeline(case.get_absolute_url()),
        }
    return render(request, "registry/case.html", context)


@reading
def of_project(request: HttpRequest, project_id: UUID) -> HttpResponse:
    user = signed_in(request)
    project = project_for(user, project_id)
    listing = Listing.objects.filter(project=project).first()
    context = frame(request, project, "registry") | {
        "listing": listing,
        "totals": listing and balances.totals_of(listing),
        "cases": visible_cases(user).filter(review__project=project),
    }
    return render(request, "registry/of_project.html", context)


@reading
def one_listing(request: HttpRequest, listing: int) -> HttpResponse:
    user = signed_in(request)
    found = listing_for(user, listing)
    context = {
        "listing": found,
        "standard": public.title_of(found),
        "totals": balances.totals_of(found),
        "due_on": (due_on := standing.due_on(found)),
        "is_overdue": due_on and due_on < today(),
        "reversals": found.reversals.all(),
        "corrections": [*corrections_to_issued(found)],
        "cases": visible_cases(user).filter(review__project=found.project_id),
        "offers": open_to(user, found, LISTING_ACTIONS),
        "timeline": _timeline(found.get_absolute_url()),
        "is_staff": is_registry_staff(user),
    }
    return render(request, "registry/listing.html", context)


@reading
def one_reversal(request: HttpRequest, reversal_id: UUID) -> HttpResponse:
    user = signed_in(request)
    reversal = reversal_for(user, reversal_id)
    context = {
        "reversal": reversal,
        "is_the_pools": balances.falls_to_the_pool(reversal),
        "payments": reversal.payments.filter(undone_by=None).prefetch_related("entries__batch"),
        "offers": open_to(user, reversal, reversals.ACTIONS),
        "timeline": _timeline(reversal.get_absolute_url()),
        "is_staff": is_registry_staff(user),
    }
    return render(request, "registry/reversal.html", context)


@reading
def rule_page(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    context = {
        "policy": Policy.current(),
        "periods": CommitmentPeriod.objects.all(),
        "offers": open_to(user, rules.Rules(), rules.ACTIONS),
        "tab": "rules",
    }
    return render(request, "registry/rules.html", context)
