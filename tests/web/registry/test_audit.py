"""Someone with the database's password changes what they should not."""

import pytest
from django.conf import settings
from django.db import DatabaseError, connection, transaction

from standbook.web.audit import triggers
from standbook.web.operating.integrity import audit
from standbook.web.registry.models import Entry
from standbook.web.registry.services import holding
from tests.web.sharing import built_once
from tests.web.world import read


@pytest.fixture
def books(world):
    """Transactions 1 to 4: an issuance, an offer, a transfer and a retirement."""
    held = built_once(lambda: world.credits(10))
    holding.retire(world.holder, world.sell(held, 300), quantity=100, beneficiary="Town", reason="R")
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        assert audit().first_break == ""
        yield cursor


def tamper(cursor, *statements):
    triggers.lift()
    for each in statements:
        cursor.execute(each)
    triggers.after_migrating()


def test_the_database_refuses_updates_and_deletes(books):
    columns = {"registry_entry": "status", "registry_transaction": "action", "registry_batch": "vintage"}
    columns |= {"audit_event": "action", "verification_submission": "note", "projects_run": "period"}
    for table, column in columns.items():
        for statement in (f"UPDATE {table} SET {column} = {column}", f"DELETE FROM {table}"):
            with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
                books.execute(statement)


def test_the_database_refuses_to_spend_a_block_twice(books):
    debit = Entry.objects.filter(spends__isnull=False).values().first()
    with pytest.raises(DatabaseError), transaction.atomic():
        Entry.objects.create(**debit | {"id": None})


@pytest.mark.parametrize(
    ("statement", "named"),
    [
        ("UPDATE registry_entry SET status = 'held' WHERE status = 'retired'", "transaction 4 does not match"),
        ("UPDATE registry_transaction SET details = '{}' WHERE number IN (2, 4)", "transaction 2 does not match"),
        ("UPDATE registry_batch SET vintage = 2026", "transaction 1 does not match"),
        ("UPDATE audit_event SET user_id = NULL WHERE number = 3", "event 3 does not match"),
        ("DELETE FROM audit_event WHERE number = 2", "event 2 is missing"),
        ("UPDATE projects_run SET period = '2008'", "does not match the hash that it was frozen under"),
    ],
)
def test_the_first_break_is_named(books, statement, named):
    tamper(books, statement)
    assert named in audit().first_break


def test_history_that_is_cut_short_is_found(books):
    head = read(None, "/public/ledger/")["ledger"]["sha256"]
    last = [f"DELETE FROM registry_{table} WHERE transaction_id = 4" for table in ("retirement", "entry")]
    tamper(books, *last, "DELETE FROM registry_transaction WHERE number = 4")
    assert "transaction 4 is missing" in audit().first_break
    tamper(books, "DELETE FROM audit_event WHERE number > (SELECT MAX(number) - 2 FROM audit_event)")
    assert audit().first_break == ""
    assert "Neither chain has the head" in audit(head).first_break


def test_a_lifted_guard_and_a_damaged_file_are_found(books, world):
    sha256 = world.proponent.stored_files.first().sha256
    path = settings.MEDIA_ROOT / sha256[:2] / sha256
    path.write_bytes((content := path.read_bytes()) + b" ")
    found = audit().first_break
    path.write_bytes(content)
    assert f"{sha256} no longer matches" in found
    triggers.lift()
    assert "does not keep" in audit().first_break
