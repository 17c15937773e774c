from datetime import date

import pytest
from django.db import IntegrityError, transaction

from flex.bulk import among, fetch_rows, insert_all, insert_rows
from flex.changes.models import InputChange
from flex.metering.models import Meter

pytestmark = pytest.mark.django_db
DAY = date(2026, 10, 25)
AWKWARD = ["tab\there", "line\nbreak", "\\N", "\\.", "100%s", "'); --", "ação", ""]


def test_text_is_stored_and_found_as_it_is():
    insert_all(InputChange, (InputChange(cpe=one, first_day=DAY, last_day=DAY) for one in AWKWARD))
    stored = InputChange.objects.order_by("pk").values_list("cpe", "first_day")
    assert list(stored) == [(text, DAY) for text in AWKWARD]
    wanted, values = among("cpe", [*AWKWARD[1:], "absent"])
    query = f"SELECT cpe FROM {InputChange._meta.db_table} WHERE {wanted} ORDER BY id"
    assert fetch_rows(query, values) == [(text,) for text in AWKWARD[1:]]


def test_rows_may_come_from_a_query_that_has_not_run_yet():
    Meter.objects.create(cpe="A")
    insert_rows(Meter, ["cpe"], ([one.cpe + "B"] for one in Meter.objects.iterator()))
    assert sorted(Meter.objects.values_list("cpe", flat=True)) == ["A", "AB"]


def test_a_broken_constraint_is_djangos_error_and_stores_nothing():
    with pytest.raises(IntegrityError), transaction.atomic():
        insert_rows(Meter, ["cpe"], [["A"], ["A"]])
    assert not Meter.objects.exists()
