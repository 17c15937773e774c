"""What the desk, the board and the failure cases show, at any hour."""

from datetime import timedelta
from uuid import uuid4

from flex.access.roles import SYSTEM
from flex.assets.rules import Direction
from flex.calendar.rules import ONE_DAY, Calendar, Period, quarter_at
from folga.demo.context import Demo
from folga.demo.market import BATTERY, COLD_STORE, SOLAR
from folga.demo.simulation.timeline import at
from tenders.dispatch.desk import confirm_proposal, propose
from tenders.dispatch.operations import answer_instruction, issue_instruction
from tenders.dispatch.rules import Kind, window_quarters
from tenders.failures.detection import review_answers
from tenders.failures.models import Measure
from tenders.failures.operations import close_case, require_measure, respond

_MINUTE = timedelta(minutes=1)


def build(demo: Demo) -> None:
    review_answers(demo.now - ONE_DAY)
    _handle_cases(demo)
    _run_one_now(demo)
    _leave_a_need_uncovered(demo)


def _handle_cases(demo: Demo) -> None:
    """One case awaits the provider, one awaits staff, and one is closed."""
    now, due_on = demo.now, demo.working_day(5)
    short, declined, unanswered = (
        demo.stories[story].failures.get(cause=cause)
        for story, cause in (
            ("under-delivery", "short"),
            ("declined", "declined"),
            ("unanswered", "unanswered"),
        )
    )
    require_measure(
        failure=short,
        kind=Measure.Kind.RECTIFICATION,
        detail="Como vão manter a redução até ao fim da ativação?",
        due_on=due_on,
        now=now,
        by=SYSTEM,
    )
    for failure, response in (
        (declined, "Um compressor estava em reparação, e a câmara não podia aquecer."),
        (unanswered, "O nosso sistema de alertas esteve parado nessa manhã."),
    ):
        kind = Measure.Kind.EXPLANATION
        measure = require_measure(failure=failure, kind=kind, due_on=due_on, now=now, by=SYSTEM)
        respond(measure=measure, response=response, now=now, by=SYSTEM)
    close_case(failure=declined, conclusion="Explicação aceite.", now=now, by=SYSTEM)


def _run_one_now(demo: Demo) -> None:
    """A service where a window is open for the next hour. Otherwise a test, which needs none."""
    period = Period(quarter_at(demo.now), quarter_at(demo.now) + 4)
    units = [demo.contracts[unit.code] for unit in (BATTERY, SOLAR)]
    serving = [
        one for one in units if window_quarters(period, one.as_service(), Calendar()) == [*period]
    ]
    contract = (serving or units)[0]
    instruction = issue_instruction(
        contract=contract,
        kind=Kind.SERVICE if serving else Kind.TEST,
        period=period,
        power_w=contract.flexible_w // (2 if serving else 1),
        now=demo.now - 40 * _MINUTE,
        by=SYSTEM,
    )
    demo.stories["running"] = answer_instruction(
        instruction=instruction, accept=True, now=demo.now - 36 * _MINUTE, by=SYSTEM
    )


def _leave_a_need_uncovered(demo: Demo) -> None:
    """The cheapest unit declines, so the board offers the next."""
    day, zone, issued_at = demo.working_day(1), demo.zones[COLD_STORE.area], demo.now - 9 * _MINUTE
    period, direction, power_w = Period.covering(at(day, 20), at(day, 21)), Direction.UP, 700_000
    proposal = propose(
        zone=zone, direction=direction, period=period, power_w=power_w, now=issued_at
    )
    need = confirm_proposal(
        zone=zone,
        direction=direction,
        period=period,
        power_w=power_w,
        choice=proposal.choice,
        token=uuid4(),
        now=issued_at,
        by=SYSTEM,
    )
    for one in need.instructions.all():
        declines = one.contract.code == COLD_STORE.code
        reason = "Descongelação programada." if declines else ""
        answer_instruction(
            instruction=one, accept=not declines, reason=reason, now=demo.now - _MINUTE, by=SYSTEM
        )
