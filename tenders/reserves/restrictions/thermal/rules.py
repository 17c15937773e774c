from fractions import Fraction

from flex.numbers import rounded


def ramp_w(*, minimum_w: int, minutes: int) -> list[int]:
    """Return each quarter-hour's mean power on a straight ramp that ends with the last of them."""

    def energy(minute: int) -> Fraction:
        return Fraction(minimum_w * max(minute, 0) ** 2, 2 * minutes)

    ends = reversed(range(minutes, 0, -15))
    return [rounded((energy(end) - energy(end - 15)) / 15) for end in ends]
