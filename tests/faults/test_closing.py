"""Two officers close one month, and at each step both are inside their transactions at once."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction

from flex.access.roles import Role
from flex.notifications.models import Notice
from flex.providers.models import Provider
from settlement.statements.models import Closing, Line, Statement
from tests.factories.statements import approve, batteries, called, prepare, settle
from tests.faults.rig import blocked, gate, until

pytestmark = pytest.mark.services


def twice_at_once(step, *, held_at):
    def alone():
        try:
            return step()
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool, gate(held_at):
        both = [pool.submit(alone) for _ in range(2)]
        until(lambda: len(blocked()) == 2)
    return [one.result() for one in both]


def issued():
    return [
        sorted(Statement.objects.values_list("number", "provider", "net_cents", "vat_cents")),
        sorted(Line.objects.values_list("statement__number", "heading", "cents")),
        sorted(Notice.objects.values_list("user", flat=True)),
    ]


def test_two_closings_at_once_issue_what_one_would(user_with):
    for name in "ABC":
        provider = Provider.objects.create(name=name)
        user_with(Role.PROVIDER_ADMINISTRATOR, provider)
        called(batteries(provider))
    settle()
    with transaction.atomic():
        approve(prepare())
        expected = issued()
        transaction.set_rollback(True)
    assert len(expected[0]) == 3

    drafts = twice_at_once(prepare, held_at=Statement)
    closed = twice_at_once(lambda: approve(drafts[0]), held_at=Notice)
    assert [*drafts, *closed] == [Closing.objects.get()] * 4
    assert issued() == expected
