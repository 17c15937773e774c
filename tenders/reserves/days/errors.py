from flex.errors import Refusal


class BadTerms(Refusal):
    """What staff asked for contradicts itself or the market day."""


class BadOffer(Refusal):
    """The offer cannot be read as blocks, so none of it is stored."""


class WrongStep(Refusal):
    """It is too early or too late for this."""
