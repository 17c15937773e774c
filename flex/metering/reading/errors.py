"""Why a meter file is refused. Each `Needs...` names an option that answers it."""

from flex.files.errors import BadFile, NeedsDateOrder, NeedsDecimalMark

__all__ = ["NeedsDateOrder", "NeedsDecimalMark"]


class NeedsCpe(BadFile):
    """The file does not say whose readings it holds: give `cpe`."""


class NeedsLabels(BadFile):
    """The times may be starts or ends of quarter-hours: give `labels`."""


class WrongCpe(BadFile):
    pass


class WrongInterval(BadFile):
    pass


class ImpossibleTime(BadFile):
    pass


class ConflictingReadings(BadFile):
    pass


class NoReadings(BadFile):
    pass
