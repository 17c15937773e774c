from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from flex.programmes.models import ProgrammeVersion
from tests.factories.api import JsonClient
from tests.factories.programmes import BODY, plant

KEY = {"Idempotency-Key": "one"}


def test_a_key_serves_one_request_and_a_failure_does_not_use_it_up(ours, provider):
    ours.post("programmes/", BODY, 400, headers=KEY)
    plant(provider)
    ours.post("programmes/", BODY, 201, headers=KEY)
    other = BODY | {"injection_kw": ["1"]}
    assert ours.post("programmes/", other, 422, headers=KEY)["code"] == "key_reused"
    assert ProgrammeVersion.objects.count() == 1


def test_one_client_s_key_never_replays_another_s_answer(ours, operator, provider):
    plant(provider)
    body = BODY | {"published_at": "2026-03-15T13:00:00Z"}
    sent = [one.post("programmes/", body, 201, headers=KEY) for one in (ours, operator)]
    assert [one["source"] for one in sent] == ["provider", "reference"]


def test_a_retry_that_races_the_first_request_is_carried_out_once(
    transactional_db, api_as, provider
):
    if connection.vendor == "sqlite" and connection.is_in_memory_db():
        pytest.skip("a database in memory takes no concurrent writers")
    plant(provider)
    headers, start = KEY | {"Authorization": f"Bearer {api_as(provider).token}"}, Barrier(3)

    def send(_):
        try:
            start.wait(30)
            return JsonClient().post("/api/v1/programmes/", BODY, headers=headers)
        finally:
            connection.close()

    with ThreadPoolExecutor(3) as pool:
        answers = list(pool.map(send, range(3)))
    stored = ProgrammeVersion.objects.get()
    assert [(one.status_code, one.json()["id"]) for one in answers] == [(201, stored.pk)] * 3
    assert sum("Idempotency-Replayed" in one for one in answers) == 2
