"""What cannot be done with a lot's bids, awards and ranking."""

from flex.errors import Refusal, gettext_noop

LONGEST_TEXT = 5000


class NotClosed(Refusal):
    """The lot is a draft, still takes bids, or was cancelled."""


class AlreadyDecided(Refusal):
    pass


class NotDecided(Refusal):
    pass


class AlreadyPublished(Refusal):
    pass


class NotPublished(Refusal):
    pass


class OrderChanged(Refusal):
    pass


class NothingToAward(Refusal):
    pass


class MinimumNotReached(Refusal):
    pass


class NoGroundToReject(Refusal):
    pass


class CannotPassOver(Refusal):
    pass


class CannotEndAward(Refusal):
    pass


class CannotComment(Refusal):
    pass


class AlreadyAnswered(Refusal):
    pass


class InvalidText(Refusal):
    pass


def checked_text(text: str) -> str:
    """Return a reason, a comment or an answer without its outer spaces, or refuse it."""
    if not 0 < len(text.strip()) <= LONGEST_TEXT or "\0" in text:
        raise InvalidText(
            gettext_noop("Write a text of 1 to %(most)s characters."), most=LONGEST_TEXT
        )
    return text.strip()
