import json
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, connections, transaction
from django.utils import timezone

from flex.access.roles import SYSTEM, Role
from flex.audit import chain, triggers
from flex.audit.models import AuditEntry, AuditLink
from flex.audit.operations import audit
from flex.privacy.erasure import erase

COLUMNS = "at, user_id, code, subject_type, subject_id, data, signature"


def verify(*args):
    printed = StringIO()
    call_command("verify_audit", "--json", *args, stdout=printed, stderr=StringIO())
    return json.loads(printed.getvalue())


def sql(statement):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)


@pytest.fixture
def ids(user_with):
    """Five linked entries, in a database whose owner has dropped the triggers."""
    triggers.remove(connection)
    user = user_with(Role.AUDITOR)
    for number in range(5):
        audit("test.done", by=user, subject=user, number=number)
    chain.link_recent_entries()
    return list(AuditEntry.objects.order_by("pk").values_list("pk", flat=True))


def test_whatever_an_entry_holds_it_verifies_as_the_database_returns_it(db):
    data = {"z": Decimal("1.50"), "a": [1e23, -0.0, 0.1, None], "ç": {2: timezone.now(), 10: "é"}}
    audit("test.done", by=SYSTEM, **data)
    AuditEntry.objects.bulk_create(AuditEntry(code="test.done", data=data) for _ in range(2))
    assert verify()["entries"] == 3


@pytest.mark.parametrize(
    "change",
    [
        "code = 'other'",
        "data = '{}'",
        "user_id = NULL",
        "subject_id = '0'",
        "subject_type = ''",
        "signature = ''",
        "at = '2020-01-01 00:00:00'",
    ],
)
def test_the_first_changed_entry_is_named(ids, change):
    sql(f"UPDATE flex_auditentry SET {change} WHERE id IN ({ids[1]}, {ids[3]})")
    with pytest.raises(CommandError, match=rf"(?s)^Entry {ids[1]} was changed.*in all: 2"):
        verify("--no-key")


def test_a_removed_entry_is_named_and_without_its_link_its_place_is(ids):
    sql(f"DELETE FROM flex_auditentry WHERE id = {ids[2]}")
    with pytest.raises(CommandError, match=f"^Entry {ids[2]} was removed"):
        verify()
    sql("DELETE FROM flex_auditlink WHERE position = 3")
    with pytest.raises(CommandError, match=f"^Entry {ids[3]} follows a gap"):
        verify()


@pytest.mark.parametrize("signature", ["signature", "'forged'"])
def test_an_inserted_entry_is_named_though_the_job_has_linked_it(ids, signature):
    values = COLUMNS.replace("signature", signature)
    source = f"SELECT 9999999, {values} FROM flex_auditentry WHERE id = {ids[0]}"
    sql(f"INSERT INTO flex_auditentry (id, {COLUMNS}) {source}")
    chain.link_recent_entries()
    with pytest.raises(CommandError, match=r"^Entry 9999999 was inserted"):
        verify()


def test_a_kept_head_shows_a_chain_that_was_cut_or_rewritten(ids):
    kept = verify()["head"]
    audit("test.done", by=SYSTEM)
    assert verify("--head", kept)["entries"] == 6
    sql("DELETE FROM flex_auditlink")
    sql(f"DELETE FROM flex_auditentry WHERE id = {ids[1]}")
    with pytest.raises(CommandError, match="the chain was rewritten"):
        verify("--head", kept)
    sql("DELETE FROM flex_auditlink WHERE position > 2")
    sql(f"DELETE FROM flex_auditentry WHERE id > {ids[2]}")
    with pytest.raises(CommandError, match="has 2 entries, but had 5"):
        verify("--head", kept)
    with pytest.raises(CommandError, match="A head is"):
        verify("--head", "")


def test_an_erasure_and_a_new_key_keep_the_chain_valid(ids, settings):
    kept = verify()["head"]
    erase(AuditEntry.objects.first().user, timezone.now(), SYSTEM)
    old, settings.SECRET_KEY = settings.SECRET_KEY, "another key"
    assert verify("--no-key", "--head", kept)["entries"] == 6
    settings.SECRET_KEY_FALLBACKS = [old]
    assert verify("--head", kept)["entries"] == 6


def test_the_database_refuses_every_change_and_their_loss_is_told(ids):
    warned = StringIO()
    call_command("verify_audit", stdout=StringIO(), stderr=warned)
    assert "triggers" in warned.getvalue()
    triggers.install(connection)
    for table in ("flex_auditentry", "flex_auditlink"):
        whole = f"REPLACE INTO {table} SELECT * FROM {table}"
        if connection.vendor == "postgresql":
            connection.check_constraints()
            whole = f"TRUNCATE {table}"
        column = "code" if table == "flex_auditentry" else "digest"
        for statement in (f"UPDATE {table} SET {column} = ''", f"DELETE FROM {table}", whole):
            with pytest.raises(IntegrityError, match="append-only"):
                sql(statement)
    assert verify()["entries"] == 5


def test_a_flush_empties_the_trail_and_leaves_it_guarded(transactional_db):
    triggers.install(connection)
    audit("test.done", by=SYSTEM)
    chain.link_recent_entries()
    call_command("flush", interactive=False)
    assert AuditEntry.objects.count() == AuditLink.objects.count() == 0
    assert triggers.are_installed(connection)


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")
def test_a_long_transaction_holds_up_no_writer_and_joins_the_chain_when_it_ends(transactional_db):
    def write_and_link(_):
        try:
            sql("SET lock_timeout = '20s'")
            audit("test.short", by=SYSTEM)
            chain.link_recent_entries()
        finally:
            connections.close_all()

    with transaction.atomic(), ThreadPoolExecutor(8) as pool:
        audit("test.long", by=SYSTEM)
        list(pool.map(write_and_link, range(24)))
    assert AuditLink.objects.exists()
    chain.link_recent_entries()
    assert AuditLink.objects.count() == verify()["entries"] == 25
