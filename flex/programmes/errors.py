from flex.errors import Refusal


class UnfitAsset(Refusal):
    """No programme can be sent for this CPE or market unit."""


class UnknownAsset(UnfitAsset):
    pass


class NoWholesaleProgramme(UnfitAsset):
    pass


class RightNotConfirmed(UnfitAsset):
    pass


class SharedMarketUnit(UnfitAsset):
    pass


class NeedsCpe(Refusal):
    """The file does not say whose programme it is: give `cpe`."""


class BadStart(Refusal):
    pass


class BadValues(Refusal):
    pass


class BadPublicationTime(Refusal):
    pass
