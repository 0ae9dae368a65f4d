"""Replays the ledger from its first entry, and says where it does not hold."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from standbook.web.audit.models import Event, Link
from standbook.web.registry.ledger import HASHED, POSTED, hashed_content
from standbook.web.registry.models import Batch, Entry, Status, Transaction

_BLOCK = ("batch_id", "holder_id", "status", "first_serial", "last_serial")
Row = dict[str, Any]


def _runs(rows: list[Row]) -> list[tuple[int, int, int]]:
    """Their serials, with neighbours joined. A serial that is there twice leaves two runs."""
    runs: list[tuple[int, int, int]] = []
    for batch, first, last in sorted((each["batch_id"], each["first_serial"], each["last_serial"]) for each in rows):
        if runs and runs[-1][0] == batch and runs[-1][2] + 1 == first:
            first = runs.pop()[1]
        runs.append((batch, first, last))
    return runs


class _Books:
    def __init__(self) -> None:
        self.blocks: dict[int, tuple[Any, ...]] = {}
        self.last_serial = 0

    def faults_in(self, rows: list[Row]) -> Iterator[str]:
        debits, put_in = ([each for each in rows if each["quantity"] * sign > 0] for sign in (-1, 1))
        if not rows or sum(each["quantity"] for each in rows) or _runs(debits) != _runs(put_in):
            yield "does not put into accounts exactly the serials that it takes out"
        for debit in debits:
            if debit["status"] not in (Status.ISSUED, Status.REISSUED):
                if self.blocks.pop(debit["spends_id"], None) != tuple(debit[each] for each in _BLOCK):
                    yield f"spends serial {debit['first_serial']} from an account that did not have it"
            elif debit["first_serial"] != self.last_serial + 1:
                yield f"issues from serial {debit['first_serial']}, but the last was {self.last_serial}"
            else:
                self.last_serial = debit["last_serial"]
        self.blocks |= {each["id"]: tuple(each[name] for name in _BLOCK) for each in put_in}


def ledger_breaks() -> Iterator[str]:
    entries = Entry.objects.order_by("transaction", "pk").values("id", "transaction_id", *HASHED).iterator(5000)
    by_transaction = groupby(entries, lambda each: each["transaction_id"])
    books = _Books()
    previous = Link.FIRST
    logged = {each.facts["number"]: each.facts["sha256"] for each in Event.objects.filter(action=POSTED).iterator()}
    for number, transaction in enumerate(Transaction.objects.order_by("number").iterator(), 1):
        if transaction.number != number:
            yield f"The ledger's transaction {number} is missing."
        own, some = next(by_transaction, (0, iter(())))
        rows = list(some) if own == transaction.number else []
        content = hashed_content(transaction, ([row[name] for name in HASHED] for row in rows))
        if transaction.sha256 != transaction.digest(previous, content):
            yield f"The ledger's transaction {number} does not match its hash."
        if logged.pop(number, None) != transaction.sha256:
            yield f"The ledger's transaction {number} is not the one that the audit log has."
        yield from (f"The ledger's transaction {number} {fault}." for fault in books.faults_in(rows))
        previous = transaction.sha256
    if logged:
        yield f"The ledger's transaction {min(logged)} is missing, though the audit log has it."
    if next(by_transaction, None) or Batch.objects.filter(last_serial__gt=books.last_serial).exists():
        yield "The ledger has entries or serials that belong to no transaction."
