"""`folga worker` itself, on each runner, while settlement occupies all its general processes."""

import pytest

from flex.access.roles import Role
from flex.errors import Message
from flex.jobs.queue import enqueue
from flex.notifications.models import Email
from flex.notifications.operations import notify
from settlement.payments.models import DayResult
from settlement.runs.jobs import daily_settlement
from settlement.runs.models import Run
from tests.faults.market import UNITS, cents, ten_units
from tests.faults.rig import Process, blocked, gate, site_environment
from tests.folga.running import MANAGE

pytestmark = pytest.mark.services


@pytest.mark.parametrize("runner", ["celery", "django-q2"])
def test_a_notice_goes_out_while_settlement_is_stuck(runner, request, user_with, tmp_path):
    broker = request.getfixturevalue("broker").url if runner == "celery" else ""
    env = site_environment(tmp_path, CELERY_BROKER_URL=broker)
    worker = Process([*MANAGE, "worker"], tmp_path / "log", env)
    worker.start()
    try:
        # It catches up on a missed night as it starts, and logs at the site's level.
        worker.until(Run.objects.filter(status="succeeded").exists)
        worker.until(lambda: "daily_settlement is done." in worker.output())
        ten_units(request.getfixturevalue("provider"))
        with gate(DayResult):
            enqueue(daily_settlement)
            enqueue(daily_settlement)
            worker.until(lambda: len(blocked()) == 2)
            words = Message("Reduce 100 kW", {})
            notify([user_with(Role.PROVIDER_OPERATOR)], subject=words, body=words)
            worker.until(Email.objects.filter(state="delivered").exists)
            assert (len(blocked()), cents()) == (2, [])
        worker.until(lambda: Run.objects.filter(status="succeeded").count() == 3)
        assert cents() == [3000] * UNITS
        worker.running.terminate()
        assert worker.running.wait(60) == 0, worker.output()
    finally:
        worker.kill()
