"""The registry, for its staff and for those who have projects or credits in it."""

from dataclasses import asdict
from typing import Any
from uuid import UUID

from rest_framework import serializers

from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import is_registry_staff
from standbook.web.common.api import Paging, Plain
from standbook.web.common.endpoints import many, one
from standbook.web.jobs.serializers import JobSerializer
from standbook.web.registry import balances
from standbook.web.registry import permissions as seen
from standbook.web.registry.api.public import BlockSerializer, ListingSerializer, WithCredits, credited
from standbook.web.registry.holds import cautions_of, why_held
from standbook.web.registry.models import Case, CommitmentPeriod, Listing, Reversal, Transaction, Transfer
from standbook.web.registry.services import standing
from standbook.web.registry.services.checks.verdicts import checks_of, plan_changes_of
from standbook.web.registry.services.holding import holding_for
from standbook.web.registry.views.accounts import visible_movements
from standbook.web.registry.views.staff import proposal_shown
from standbook.web.verification.models import Policy


class CaseSerializer(serializers.ModelSerializer[Case]):
    title = serializers.CharField(source="review")
    job = JobSerializer()

    class Meta:
        model = Case
        fields = ["id", "review", "title", "state", "reason", "created_at", "job"]


class OwnListingSerializer(ListingSerializer):
    due_on = serializers.SerializerMethodField(help_text="After this day its next verification is overdue.")
    plan = serializers.SerializerMethodField(help_text="Where to read the registered plan.")

    class Meta(ListingSerializer.Meta):
        fields = ["id", *ListingSerializer.Meta.fields, "due_on", "plan"]

    def get_plan(self, listing: Listing) -> str:
        return f"/api/v1{listing.plan.get_absolute_url()}"

    def get_due_on(self, listing: Listing) -> str | None:
        return str(day) if (day := standing.due_on(listing)) else None


class ReversalSerializer(serializers.ModelSerializer[Reversal]):
    debt = serializers.IntegerField()

    class Meta:
        model = Reversal
        fields = ["id", "listing", "state", "occurred_on", "description", "estimate", "tonnes", "kind", "debt"]


class TransferSerializer(serializers.ModelSerializer[Transfer]):
    blocks = BlockSerializer(many=True)
    cautions = serializers.SerializerMethodField(help_text="What a buyer should know of the project's standing.")

    class Meta:
        model = Transfer
        fields = ["id", "created_at", "sender", "receiver", "state", "blocks", "cautions"]

    def get_cautions(self, transfer: Transfer) -> list[str]:
        return cautions_of(transfer.blocks[0].batch.listing)


class HoldingSerializer(Plain):
    batch = serializers.IntegerField(source="batch.pk")
    project = serializers.CharField(source="batch.listing.code")
    vintage = serializers.IntegerField(source="batch.vintage")
    unit_type = serializers.CharField(source="batch.unit_type")
    is_reissue = serializers.BooleanField(source="batch.is_reissue")
    expires_on = serializers.DateField(source="batch.expires_on", allow_null=True)
    quantity = serializers.IntegerField()


class WithBatches(Paging):
    def paginate_queryset(self, *arguments: Any, **more: Any) -> list[Any]:
        held = balances.with_batches(super().paginate_queryset(*arguments, **more) or [])
        return [{"batch": batch, "quantity": quantity} for batch, quantity in held]


class TransactionSerializer(serializers.ModelSerializer[Transaction]):
    details = serializers.JSONField(source="facts")

    class Meta:
        model = Transaction
        fields = ["number", "at", "action", "details", "undoes", "reversal", "sha256"]


def _case(user: User, case_id: UUID) -> dict[str, Any]:
    case = seen.case_for(user, case_id)
    proposal = proposal_shown(case)
    is_staff = is_registry_staff(user)
    return dict(CaseSerializer(case).data) | {
        "proposal": proposal and proposal.as_json(),
        "checks": [asdict(each) | {"key": each.key} for each in checks_of(case)] if is_staff else [],
        "plan_changes": asdict(plan_changes_of(case)),
        "variances": list(case.variances.values("failures", "reason", "proposed_by", "granted_by")) if is_staff else [],
    }


def _holding(user: User, account_id: UUID, batch: int) -> dict[str, Any]:
    holding = holding_for(user, account_id, batch)
    return dict(HoldingSerializer(holding).data) | {
        "blocks": BlockSerializer(holding.blocks, many=True).data,
        "why_held": why_held(holding.batch, holding.holder.pk),
        "cautions": cautions_of(holding.batch.listing),
    }


def _transaction(user: User, transaction: int) -> dict[str, Any]:
    found = seen.transaction_for(user, transaction)
    moves = [
        dict(BlockSerializer(moved).data)
        | {"from": [debit.holder_id, debit.status], "to": [moved.holder_id, moved.status]}
        for debit, moved in visible_movements(user, found)
    ]
    return dict(TransactionSerializer(found).data) | {"movements": moves}


def _statement(user: User, account_id: UUID) -> Any:
    return Transaction.objects.filter(pk__in=seen.account_for(user, account_id).entries.values("transaction")).order_by(
        "-number"
    )


def _rules(user: User) -> dict[str, Any]:
    policy = Policy.current()
    settings = {name: getattr(policy, name) for name in ("materiality_pct", "verification_years", "grace_months")}
    return settings | {"commitment_periods": list(CommitmentPeriod.objects.values("first_day", "last_day"))}


cases = many("The cases before the registry, oldest first", CaseSerializer, seen.visible_cases)
case = one("A case, its proposal and for staff its checks", None, _case)
listings = many("Your registered projects, or for staff all", OwnListingSerializer, seen.visible_listings, WithCredits)
listing = one(
    "One of your registered projects",
    OwnListingSerializer,
    lambda user, listing: credited([seen.listing_for(user, listing)])[0],
)
reversals = many("Reported losses and reversals", ReversalSerializer, seen.visible_reversals)
reversal = one("A reversal and its debt", ReversalSerializer, seen.reversal_for)
account = one(
    "An organisation's balance", None, lambda user, account_id: balances.account_of(seen.account_for(user, account_id))
)
holdings = many(
    "What an organisation holds",
    HoldingSerializer,
    lambda user, account_id: balances.holdings_of(seen.account_for(user, account_id)),
    WithBatches,
)
holding = one("The blocks held of one batch", None, _holding)
statement = many("An organisation's transactions, newest first", TransactionSerializer, _statement)
transfers = many("Transfers from you and to you", TransferSerializer, seen.visible_transfers)
transfer = one("A transfer", TransferSerializer, seen.transfer_for)
transaction = one("A transaction and what it moved", None, _transaction)
rules = one("The registry's rules", None, _rules)
