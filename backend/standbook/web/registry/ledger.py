"""The one place where entries are written. Every caller is within `in_turn`."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from uuid import UUID

from django.utils import timezone

from standbook.web.accounts.models import User
from standbook.web.audit.log import head_of, in_turn, record
from standbook.web.audit.models import canonical
from standbook.web.common.errors import ConflictError
from standbook.web.registry.holds import why_held
from standbook.web.registry.models import Batch, Entry, Reversal, Status, Transaction

POSTED = "Post to the ledger"
HASHED = (
    *("batch_id", "listing_id", "holder_id", "status", "first_serial", "last_serial", "quantity", "spends_id"),
    *("batch__listing_id", "batch__issuance_id", "batch__vintage", "batch__unit_type", "batch__first_serial"),
    *("batch__last_serial", "batch__is_buffer", "batch__is_reissue", "batch__expires_on"),
)
"""What a transaction's hash covers of each of its entries."""


class Part(NamedTuple):
    block: Entry
    first: int
    last: int


class Move(NamedTuple):
    part: Part
    holder_id: UUID | None
    status: str


def whole(block: Entry) -> Part:
    return Part(block, block.first_serial, block.last_serial)


def up_to(blocks: Iterable[Entry], quantity: int) -> list[Part]:
    """So many units from the front of the blocks, or all that there are."""
    parts = []
    for block in blocks:
        if quantity <= 0:
            break
        parts.append(Part(block, block.first_serial, min(block.last_serial, block.first_serial + quantity - 1)))
        quantity -= block.quantity
    return parts


def count(parts: Iterable[Part]) -> int:
    return sum(each.last - each.first + 1 for each in parts)


def exactly(blocks: Sequence[Entry], quantity: int, from_serial: int | None) -> list[Part]:
    """The lowest serials, or an unbroken run from one."""
    if from_serial is None:
        if (found := count(parts := up_to(blocks, quantity))) < quantity:
            raise ConflictError(f"Only {found:,} are held, and {quantity:,} were asked for.")
        return parts
    last = from_serial + quantity - 1
    cut = (Part(each, max(each.first_serial, from_serial), min(each.last_serial, last)) for each in blocks)
    if count(parts := [each for each in cut if each.first <= each.last]) < quantity:
        raise ConflictError(f"Not every serial from {from_serial} to {last} is held.")
    return parts


def _entry(batch: Batch, holder_id: UUID | None, status: str, first: int, last: int, sign: int = 1) -> Entry:
    serials = {"first_serial": first, "last_serial": last, "quantity": sign * (last - first + 1)}
    return Entry(batch=batch, listing_id=batch.listing_id, holder_id=holder_id, status=status, **serials)


def _entries_for(move: Move) -> Iterator[Entry]:
    block, first, last = move.part
    debit = _entry(block.batch, block.holder_id, block.status, block.first_serial, block.last_serial, -1)
    debit.spends = block
    yield from (debit, _entry(block.batch, move.holder_id, move.status, first, last))
    for start, end in ((block.first_serial, first - 1), (last + 1, block.last_serial)):
        if start <= end:
            yield _entry(block.batch, block.holder_id, block.status, start, end)


def hashed_content(transaction: Transaction, entries: Iterable[Sequence[object]]) -> object:
    return [transaction.undoes_id, transaction.reversal_id, [*map(list, entries)]]


def _hashed(entry: Entry) -> list[object]:
    return [getattr(entry.batch if "__" in name else entry, name.removeprefix("batch__")) for name in HASHED]


@in_turn()
def _post(transaction: Transaction, entries: list[Entry], details: dict[str, object]) -> Transaction:
    number, previous = head_of(Transaction)
    transaction.number = number + 1
    transaction.at = timezone.now()
    transaction.details = canonical(details)
    transaction.sha256 = transaction.digest(previous, hashed_content(transaction, map(_hashed, entries)))
    transaction.save(force_insert=True)
    for entry in entries:
        entry.transaction = transaction
    Entry.objects.bulk_create(entries)
    # Each chain then vouches for the other's length.
    record(
        transaction.user, POSTED, transaction.get_absolute_url(), number=transaction.number, sha256=transaction.sha256
    )
    return transaction


def _require_free(action: str, moves: Sequence[Move], reversal: Reversal | None) -> None:
    """Credits that are held can go back, expire, or make good their own project's reversal, and no more."""
    if action in (Transaction.Action.RECALL, Transaction.Action.EXPIRY, Transaction.Action.UNDO):
        return
    for batch, holder_id in {(each.part.block.batch, each.part.block.holder_id) for each in moves}:
        if not (reversal and reversal.listing_id == batch.listing_id) and (reason := why_held(batch, holder_id)):
            raise ConflictError(reason)


def post(
    user: User | None,
    action: str,
    moves: Iterable[Move],
    *,
    undoes: Transaction | None = None,
    reversal: Reversal | None = None,
    **details: object,
) -> Transaction:
    moves = list(moves)
    _require_free(action, moves, reversal)
    entries = [entry for move in moves for entry in _entries_for(move)]
    return _post(Transaction(user=user, action=action, undoes=undoes, reversal=reversal), entries, details)


def issue(user: User, batches: Iterable[Batch], holder_id: UUID, **details: object) -> Transaction:
    entries = []
    for batch in batches:
        serials = (batch.first_serial, batch.last_serial)
        source = Status.REISSUED if batch.is_reissue else Status.ISSUED
        holder, status = (None, Status.BUFFER) if batch.is_buffer else (holder_id, Status.HELD)
        entries += [_entry(batch, None, source, *serials, -1), _entry(batch, holder, status, *serials)]
    return _post(Transaction(user=user, action=Transaction.Action.ISSUANCE), entries, details)


def movements(transaction: Transaction) -> list[tuple[Entry, Entry]]:
    """Each debit, with the part of its block that went elsewhere."""
    entries = sorted(transaction.entries.all(), key=lambda each: each.pk)
    return [(debit, entries[place + 1]) for place, debit in enumerate(entries) if debit.quantity < 0]
