"""An organisation's credits, transfers and transactions."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from standbook.web.accounts.models import Organisation, User
from standbook.web.accounts.permissions import is_registry_staff, organisations_of, role_in, signed_in
from standbook.web.actions.action import offers, open_to
from standbook.web.common.views import paged, reading
from standbook.web.registry import balances, ledger
from standbook.web.registry.holds import cautions_of, why_held
from standbook.web.registry.models import Batch, Entry, Transaction, Transfer
from standbook.web.registry.permissions import account_for, transaction_for, transfer_for, visible_transfers
from standbook.web.registry.services import holding, undoing

USES = [holding.retire, holding.transfer, holding.cancel]
ENDS = [holding.accept, holding.decline, holding.withdraw]
_RECENT = 10


def _transactions(numbers: Iterable[Any]) -> QuerySet[Transaction]:
    return Transaction.objects.filter(pk__in=numbers).select_related("retirement").order_by("-number")


def _holdings(
    holder: Organisation, batches: Iterable[tuple[Batch, int]], *, is_own: bool
) -> Iterator[tuple[Batch, int, list[str], str]]:
    """Each with its cautions and its link's words. A project's cautions are found once for all its vintages."""
    of_project = cache(cautions_of)
    for batch, held in batches:
        cautions = of_project(batch.listing)
        hold = why_held(batch, holder.pk) if batch.listing.proponent_id == holder.pk else ""
        more = [hold] if hold and hold not in cautions else []
        yield batch, held, [*cautions, *more], "Retire or transfer" if is_own and not hold else "Serials"


@reading
def own_accounts(request: HttpRequest) -> HttpResponse:
    own = list(organisations_of(signed_in(request)))
    return (
        redirect("credits", own[0].pk)
        if len(own) == 1
        else render(request, "registry/accounts.html", {"accounts": own})
    )


@reading
def account(request: HttpRequest, account_id: UUID) -> HttpResponse:
    user = signed_in(request)
    holder = account_for(user, account_id)
    page = paged(request, balances.holdings_of(holder))
    recent = holder.entries.order_by("-transaction").values_list("transaction", flat=True).distinct()[:_RECENT]
    context = {
        "holder": holder,
        "balance": balances.account_of(holder),
        "page": page,
        "holdings": list(_holdings(holder, balances.with_batches(page), is_own=role_in(user, holder) is not None)),
        "transfers": visible_transfers(user).filter(
            Q(sender=holder) | Q(receiver=holder), state=Transfer.State.OFFERED
        ),
        "transactions": balances.changes_to(holder, _transactions(list(recent))),
    }
    return render(request, "registry/account.html", context)


@reading
def statement(request: HttpRequest, account_id: UUID) -> HttpResponse:
    holder = account_for(signed_in(request), account_id)
    page = paged(request, _transactions(holder.entries.values("transaction")), 50)
    context = {"holder": holder, "page": page, "transactions": balances.changes_to(holder, page)}
    return render(request, "registry/statement.html", context)


@reading
def one_holding(request: HttpRequest, account_id: UUID, batch: int) -> HttpResponse:
    user = signed_in(request)
    found = holding.holding_for(user, account_id, batch)
    context = {
        "holding": found,
        "page": paged(request, found.blocks),
        "offers": open_to(user, found, USES),
        "why_held": why_held(found.batch, found.holder.pk),
    }
    return render(request, "registry/holding.html", context)


@reading
def one_transfer(request: HttpRequest, transfer_id: UUID) -> HttpResponse:
    user = signed_in(request)
    transfer = transfer_for(user, transfer_id)
    context = {
        "transfer": transfer,
        "offers": open_to(user, transfer, ENDS),
        "why_held": transfer.state == Transfer.State.OFFERED and why_held(transfer.blocks[0].batch, transfer.sender_id),
    }
    return render(request, "registry/transfer.html", context)


@reading
def one_transaction(request: HttpRequest, transaction: int) -> HttpResponse:
    user = signed_in(request)
    found = transaction_for(user, transaction)
    context = {
        "transaction": found,
        "movements": visible_movements(user, found),
        "offers": (offers if found.action == Transaction.Action.ISSUANCE else open_to)(user, found, [undoing.undo]),
    }
    return render(request, "registry/transaction.html", context)


def visible_movements(user: User, transaction: Transaction) -> list[tuple[Entry, Entry]]:
    """An expiry moves many holders' units at once, and each sees only its own."""
    own = {None, *organisations_of(user).values_list("pk", flat=True)}
    is_staff = is_registry_staff(user)
    return [pair for pair in ledger.movements(transaction) if is_staff or {each.holder_id for each in pair} & own]
