"""Fifty providers bid through the API while the deadline passes and staff open the bids."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from hashlib import sha256
from threading import Event

import pytest
from django.db import connection

from flex.providers.models import Provider
from tenders.bids import operations
from tenders.bids.models import Bid
from tests.factories.tenders import DEADLINE, a_lot, an_asset
from tests.faults.rig import blocked, gate, until

pytestmark = pytest.mark.services
BIDS = "/api/v1/bids/"


def answer(call, *arguments):
    try:
        return call(*arguments)
    finally:
        connection.close()


def test_every_bid_with_a_receipt_is_stored_in_time_and_was_there_when_staff_looked(
    api_as, time_machine, monkeypatch
):
    time_machine.move_to(DEADLINE - timedelta(seconds=1), tick=False)
    lot, staff = a_lot(), api_as(None)
    providers = [Provider.objects.create(name=f"P{n}", status="approved") for n in range(50)]
    requests = []
    for provider in providers:
        assets = [{"asset": an_asset(provider).pk, "power_kw": "400"}]
        body = {"lot": lot.pk, "assets": assets, "availability_price": "10"}
        requests.append((api_as(provider).post, BIDS, body | {"utilisation_price": "200"}))

    # Ten arrive in time, but their server is slow: it reaches the lot only after staff have read.
    delayed, have_read, check = [], Event(), operations.require_trading

    def slowly(provider, now):
        if provider in providers[30:40]:
            delayed.append(provider)
            have_read.wait(180)
        check(provider, now)

    monkeypatch.setattr(operations, "require_trading", slowly)
    with ThreadPoolExecutor(51) as pool:
        try:
            with gate(Bid):
                sent = [pool.submit(answer, *request) for request in requests[:40]]
                until(lambda: (len(blocked()), len(delayed)) == (30, 10))
                assert staff.get(BIDS).json()["results"] == []
                time_machine.move_to(DEADLINE, tick=False)
                sent += [pool.submit(answer, *request) for request in requests[40:]]
                reading = pool.submit(answer, staff.get, BIDS)
                until(lambda: len(blocked()) == 41)
                assert not Bid.objects.exists()
            seen = reading.result().json()["results"]
        finally:
            have_read.set()
    answers = [one.result() for one in sent]

    receipts = [one.json() for one in answers if one.status_code == 201]
    refusals = [one.json()["code"] for one in answers if one.status_code == 409]
    assert refusals == ["not_open"] * (50 - len(receipts))
    assert [one.status_code for one in answers[30:]] == [409] * 20
    assert receipts
    given = {(one["code"], sha256(one["receipt"].encode()).hexdigest()) for one in receipts}
    assert len(given) == len(receipts)
    assert given == set(Bid.objects.values_list("code", "checksum"))
    assert given == {(one["code"], one["checksum"]) for one in seen}
    assert not Bid.objects.filter(submitted_at__gte=DEADLINE).exists()
