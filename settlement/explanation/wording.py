"""Methods, flags, pending reasons and test criteria in plain words."""

from dataclasses import asdict, dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from baseline.rules.explanation import Lack, Method, Reason
from flex.assets.rules import Direction
from flex.web import formats
from settlement.explanation.spans import dated_spans
from settlement.payments.rules.outcomes import FLAGS_TO_REVIEW, Flag, InstructionOutcome

METHODS = {
    Method.HISTORY: gettext_lazy("From earlier days"),
    Method.NEIGHBOURS: gettext_lazy("From neighbouring plants"),
    Method.PROGRAMME: gettext_lazy("From the market programme"),
    Method.ZERO: gettext_lazy("Zero, for storage"),
}
_REQUESTS = {
    (Direction.UP, 1): gettext_lazy("The unit was asked to consume %(power)s less."),
    (Direction.UP, -1): gettext_lazy("The unit was asked to inject %(power)s more."),
    (Direction.UP, None): gettext_lazy("Asked: %(power)s less consumed or more injected."),
    (Direction.DOWN, 1): gettext_lazy("The unit was asked to consume %(power)s more."),
    (Direction.DOWN, -1): gettext_lazy("The unit was asked to inject %(power)s less."),
    (Direction.DOWN, None): gettext_lazy("Asked: %(power)s more consumed or less injected."),
}
FLAG_TITLES = {
    Flag.WRONG_DIRECTION: gettext_lazy("Moved the wrong way"),
    Flag.LARGE_ADJUSTMENT: gettext_lazy("Large same-day adjustment"),
    Flag.PROGRAMME_DISCREPANCY: gettext_lazy("Programme discrepancy"),
    Flag.REACTIVE: gettext_lazy("Reactive power out of limits"),
    Flag.ESTIMATED: gettext_lazy("Estimated readings"),
    Flag.ADJUSTMENT_MOVED: gettext_lazy("Adjustment taken earlier"),
    Flag.PER_ASSET: gettext_lazy("Assets taken one by one"),
    Flag.OLD_HISTORY: gettext_lazy("Old comparison days"),
}
_FLAG_TEXTS = {
    Flag.WRONG_DIRECTION: gettext_lazy(
        "In at least one quarter-hour that counts, power moved opposite to what was asked. "
        "The formula looks only at the size of the change."
    ),
    Flag.LARGE_ADJUSTMENT: gettext_lazy(
        "Power just before the start was far from usual. That moved the baseline in the "
        "provider’s favour by more than %(large_adjustment_percent)s %% of the power asked for."
    ),
    Flag.PROGRAMME_DISCREPANCY: gettext_lazy(
        "The declared market programme was missing or did not match the market’s own record. "
        "A day on which that happens earns nothing."
    ),
    Flag.REACTIVE: gettext_lazy(
        "Reactive power changed sign, or reached %(reactive_limit_percent)s %% of its value "
        "just before the start."
    ),
    Flag.ESTIMATED: gettext_lazy(
        "Some readings are estimates. If real readings replace them, the result is worked out "
        "again."
    ),
    Flag.ADJUSTMENT_MOVED: gettext_lazy(
        "Another instruction ran shortly before this one, so the same-day adjustment uses the "
        "latest quarter-hours that were free of instructions."
    ),
    Flag.PER_ASSET: gettext_lazy(
        "The assets had too few usable days in common in the last %(recent_history_days)s days, "
        "so each has its own comparison days."
    ),
    Flag.OLD_HISTORY: gettext_lazy(
        "Some comparison days are more than %(recent_history_days)s days old, because more "
        "recent ones could not be used."
    ),
}
REASONS = {
    Reason.MISSING_READINGS: gettext_lazy("Meter readings are missing"),
    Reason.MISSING_PROGRAMME: gettext_lazy("The market programme is missing"),
    Reason.FEW_NEIGHBOURS: gettext_lazy("Too few neighbouring plants have readings"),
    Reason.SHORT_HISTORY: gettext_lazy("Too few earlier days can be compared"),
}
REMEDIES = {
    Reason.MISSING_READINGS: gettext_lazy(
        "Import the missing readings. If a meter is dead, exclude its asset from the instruction."
    ),
    Reason.MISSING_PROGRAMME: gettext_lazy(
        "Load the market’s reference programme for these quarter-hours."
    ),
    Reason.FEW_NEIGHBOURS: gettext_lazy(
        "Check that the asset has coordinates. Then import the readings of more plants of the "
        "same technology."
    ),
    Reason.SHORT_HISTORY: gettext_lazy(
        "Import the meter’s earlier readings. If it has none, exclude its asset from the "
        "instruction."
    ),
}
_CRITERIA = {
    "a": gettext_lazy("Responds: the instruction was acknowledged by its start."),
    "b": gettext_lazy(
        "In time: the first quarter-hour delivered at least %(lower_band_percent)s %% of the "
        "target, in the direction asked."
    ),
    "c": gettext_lazy(
        "Holds: every later quarter-hour delivered at least %(lower_band_percent)s %%."
    ),
    "d": gettext_lazy("Metered: the data is complete, and no reading is an estimate."),
    "e": gettext_lazy(
        "Accurate: every quarter-hour delivered from %(lower_band_percent)s %% to "
        "%(upper_band_percent)s %%."
    ),
    "f": gettext_lazy(
        "Reactive power: it was zero, or kept its sign and stayed below "
        "%(reactive_limit_percent)s %% of its value before the start."
    ),
}


@dataclass(frozen=True)
class Note:
    title: str
    text: str
    to_review: bool


@dataclass(frozen=True)
class Criterion:
    letter: str
    text: str
    judged: bool
    holds: bool | None


def request_text(direction: Direction, *, sign: int | None, powers_w: list[int]) -> str:
    """Word what was asked. `sign` is the page's, if readings show which way power flows."""
    power = " – ".join(map(formats.kw, sorted({min(powers_w), max(powers_w)})))
    return _REQUESTS[direction, sign] % {"power": power}


def flag_notes(outcome: InstructionOutcome) -> list[Note]:
    values = asdict(outcome.parameters)
    return [
        Note(str(FLAG_TITLES[flag]), _FLAG_TEXTS[flag] % values, flag in FLAGS_TO_REVIEW)
        for flag in outcome.flags
    ]


def criteria(outcome: InstructionOutcome) -> list[Criterion]:
    judged = outcome.qualification.criteria if outcome.qualification else {}
    values = asdict(outcome.parameters)
    return [
        Criterion(letter, text % values, letter in judged, judged.get(letter))
        for letter, text in _CRITERIA.items()
    ]


def lack_text(reason: Reason, lack: Lack) -> str:
    if lack.quarters:
        return dated_spans(lack.quarters)
    template = (
        _("%(found)s of the %(needed)s plants needed")
        if reason is Reason.FEW_NEIGHBOURS
        else _("%(found)s of the %(needed)s days needed")
    )
    return template % {"found": lack.found, "needed": lack.needed}
