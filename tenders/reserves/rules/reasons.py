from enum import StrEnum


class Reason(StrEnum):
    """Why an offer or one of its blocks takes no part in the clearing."""

    SUPERSEDED = "superseded"
    BAD_FORMAT = "bad_format"
    ABOVE_MAX_POWER = "above_max_power"
    MIN_BLOCK_TOO_SMALL = "min_block_too_small"
    TOO_MANY_BLOCKS = "too_many_blocks"
    ABOVE_RESERVE_PRICE = "above_reserve_price"
    ABOVE_PRICE_CAP = "above_price_cap"
    RESTRICTED = "restricted"
    ABOVE_UNIT_LIMIT = "above_unit_limit"
    BELOW_MIN_BAND = "below_min_band"
    BAD_RATIO = "bad_ratio"
    INDIVISIBLE = "indivisible"
