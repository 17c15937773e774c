"""The published clients, as they are, against a live server."""

import asyncio
from datetime import timedelta

import openadr3
import pytest
import toadr3
from toadr3.models import Report

from tenders.dispatch.operations import amend_instruction, cancel_instruction, cease_instruction
from tests.factories.api import credentials
from tests.factories.openadr import ack
from tests.tenders.openadr.conftest import SEVEN, SIX, dispatch, issue

HOUR = timedelta(hours=1)


class Openadr3:
    def __init__(self, site, client_id, secret):
        self.url = f"{site}/openadr3/3.1.0"
        self.token = openadr3.fetch_token(
            self.url, client_id, secret, ["read_targets", "write_reports"]
        )

    def events(self):
        with openadr3.create_ven_client(self.url, self.token) as ven:
            (program,) = ven.programs(targets=["MOAGEM-1"])
            return ven.events(programID=program.id, targets=["MOAGEM-1", "X"], active=True)

    def accept(self, event, instruction):
        with openadr3.create_ven_client(self.url, self.token) as ven:
            answer = ven.create_report(ack(instruction, eventID=event.id, programID=None))
            return ven.report(answer.raise_for_status().json()["id"])


class Toadr3:
    def __init__(self, site, client_id, secret):
        self.url = f"{site}/openadr3/3.0.1"
        self.oauth = toadr3.OAuthScopeConfig(
            f"{self.url}/auth/token",
            "client_credentials",
            "read_all write_reports",
            client_id,
            secret,
        )

    def call(self, method, *args, **options):
        async def run():
            async with toadr3.ToadrClient(self.url, self.oauth) as ven:
                return await getattr(ven, method)(*args, **options)

        return asyncio.run(run())

    def events(self):
        targets = {"target_type": "RESOURCE_NAME", "target_values": ["MOAGEM-1", "X"]}
        (program,) = self.call("get_programs", **targets)
        return self.call("get_events", program_id=program.id, **targets)

    def accept(self, event, instruction):
        return self.call("post_report", Report.create_report(event, "ven-1", "ACK", [True]))


def setpoints(event):
    return [
        (
            one.interval_period.start,
            one.interval_period.duration.total_seconds(),
            *one.payloads[0].values,
        )
        for one in event.intervals
    ]


@pytest.mark.parametrize("kind", [Openadr3, Toadr3])
def test_a_client_accepts_an_event_and_sees_it_amended_ceased_and_cancelled(
    kind, live_server, provider, contract
):
    _, form = credentials(provider)
    ven = kind(live_server.url, form["client_id"], form["client_secret"])
    assert ven.events() == []

    instruction = issue(contract)
    (issued,) = ven.events()
    assert setpoints(issued) == [(SIX, 7200, -80.5)]

    report = ven.accept(issued, instruction)
    assert ven.accept(issued, instruction).id == report.id
    instruction.refresh_from_db()
    assert (instruction.status(SIX - HOUR), instruction.version) == ("accepted", 2)

    dispatch(amend_instruction, instruction=instruction, power_w=50_000, power_from=SEVEN)
    (amended,) = ven.events()
    assert setpoints(amended) == [(SIX, 3600, -80.5), (SEVEN, 3600, -50)]

    dispatch(cease_instruction, instruction=instruction, at=SEVEN + HOUR / 4)
    (ceased,) = ven.events()
    assert setpoints(ceased) == [(SIX, 3600, -80.5), (SEVEN, 900, -50)]
    assert issued.id == amended.id == ceased.id
    assert issued.modified < amended.modified < ceased.modified

    dispatch(cancel_instruction, instruction=instruction)
    assert ven.events() == []
    with pytest.raises(Exception, match=r"409|Conflict"):
        ven.accept(issued, instruction)
