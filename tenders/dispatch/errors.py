"""What cannot be done in dispatch. `field` names the input at fault, where one is."""

from flex.errors import Refusal


class NotInForce(Refusal):
    field = "contract"


class NotDynamic(Refusal):
    field = "contract"


class InvalidPeriod(Refusal):
    field = "end"


class OffBoundary(Refusal):
    field = "start"


class ShortNotice(Refusal):
    field = "start"


class OutsideWindows(Refusal):
    field = "start"


class InvalidPower(Refusal):
    field = "power_kw"


class AlreadyBooked(Refusal):
    field = "start"


class TooLate(Refusal):
    pass


class NoLongerOpen(Refusal):
    pass


class AnswerIsFinal(Refusal):
    field = "accept"


class InvalidAnswerTime(Refusal):
    field = "answered_at"


class ReasonNeeded(Refusal):
    field = "reason"


class ProposalChanged(Refusal):
    pass


class AmendedSince(Refusal):
    field = "version"
