"""Issues the script's instructions, and bends each unit's power to its response."""

from datetime import date, datetime, timedelta
from typing import Any

import numpy as np

from flex.access.roles import SYSTEM
from flex.assets.rules import Technology
from flex.calendar.rules import Period, quarter_at
from folga.demo.context import Demo
from folga.demo.market import Unit
from folga.demo.script import SCENES, Scene
from folga.demo.simulation.timeline import Floats, at, chance
from tenders.contracts.rules import Product
from tenders.dispatch.models import Instruction
from tenders.dispatch.records import record_instruction, revise_instruction
from tenders.dispatch.rules import Kind

_TWO_HOURS = 8
_CATCH_UP = 0.3
"""A consumer's extra load just after an activation, as a share of the power that it shed."""


def build(demo: Demo) -> None:
    for scene in SCENES:
        play(demo, scene, demo.working_day(scene.day))


def play(demo: Demo, scene: Scene, day: date) -> None:
    instruction = _issue(demo, scene, day)
    for cause, state in _revisions(scene, day, instruction):
        instruction = revise_instruction(instruction, cause=cause, by=SYSTEM, **state)
    if scene.story:
        demo.stories[scene.story] = instruction
    if day < demo.today and scene.answer == "accepted" and not scene.cancelled:
        _respond(demo, scene, instruction)


def _issue(demo: Demo, scene: Scene, day: date) -> Instruction:
    contract = demo.contracts[scene.unit.code]
    start = at(day, scene.start)
    return record_instruction(
        contract=contract,
        code=f"{contract.code}-{contract.instructions.count() + 1:02d}",
        kind=scene.kind,
        issued_at=min(_usual_issue(scene, start), demo.now - timedelta(minutes=20)),
        start=start,
        end=at(day, scene.end),
        power_w=round(scene.share * contract.flexible_w),
        by=SYSTEM,
    )


def _usual_issue(scene: Scene, start: datetime) -> datetime:
    if scene.unit.product is Product.SUSTAIN:
        return start - timedelta(hours=12 if scene.kind is Kind.TEST else 22)
    if scene.unit.product is Product.RESTORE or scene.kind is Kind.TEST:
        return start - timedelta(minutes=15)
    return start - timedelta(minutes=150 if scene.inflation else 50)


def _revisions(scene: Scene, day: date, issued: Instruction) -> list[tuple[str, dict[str, Any]]]:
    answered_at = issued.issued_at + timedelta(minutes=4)
    revisions: list[tuple[str, dict[str, Any]]] = []
    if scene.answer != "none":
        answer = {"acknowledged_at": answered_at, "declined": scene.answer == "declined"}
        revisions.append((scene.answer, answer))
    if scene.amended_to:
        half_way = quarter_at(at(day, (scene.start + scene.end) / 2))
        power_w = round(scene.amended_to * scene.unit.flexible_w)
        revisions.append(("amended", {"changes": [[half_way, power_w]]}))
    if scene.ceased_at:
        revisions.append(("ceased", {"end": at(day, scene.ceased_at)}))
    if scene.cancelled:
        revisions.append(("cancelled", {"cancelled": True}))
    return revisions


def _respond(demo: Demo, scene: Scene, instruction: Instruction) -> None:
    call, period = instruction.as_call(), instruction.period
    asked_w = np.array([call.power_at(quarter) for quarter in period])
    shares = np.pad(scene.delivery, (0, len(period) - len(scene.delivery)), mode="edge")
    wobble = chance(call.code).normal(1, 0.02, len(period))
    during = demo.timeline.places(period)
    for plant in scene.unit.plants:  # It stops catching up on an instruction just before.
        demo.net_w[plant.name][during] = demo.undisturbed_w[plant.name][during]
    _move(demo, scene.unit, period, asked_w * shares * wobble)
    if scene.inflation:
        inflated = Period(period.start - _TWO_HOURS, period.end)
        _move(demo, scene.unit, inflated, np.full(len(inflated), -scene.inflation * call.power_w))
    _catch_up(demo, scene.unit, period)


def _move(demo: Demo, unit: Unit, period: Period, delivered_w: Floats) -> None:
    """Share a delivery among the unit's assets, by their flexible power."""
    for plant in unit.plants:
        share = 1000 * plant.flexible_kw / unit.flexible_w
        net_w = demo.net_w[plant.name][demo.timeline.places(period)]
        net_w -= unit.direction.sign * share * delivered_w


def _catch_up(demo: Demo, unit: Unit, period: Period) -> None:
    """Have consumers make up for some of what they shed, fading over two hours."""
    during = demo.timeline.places(period)
    after = demo.timeline.places(Period(period.end, period.end + _TWO_HOURS))
    fading = 0.7 ** np.arange(_TWO_HOURS)
    for plant in unit.plants:
        if plant.technology in (Technology.LOAD, Technology.EV_CHARGING):
            net_w = demo.net_w[plant.name]
            shed_w = (demo.undisturbed_w[plant.name][during] - net_w[during]).mean()
            net_w[after] += _CATCH_UP * shed_w * fading
