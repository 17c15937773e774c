from flex.errors import Refusal


class InvalidTender(Refusal):
    pass


class InvalidDeadline(Refusal):
    pass


class NotADraft(Refusal):
    pass


class NotOpen(Refusal):
    pass


class CannotCancel(Refusal):
    pass
