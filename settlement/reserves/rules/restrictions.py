"""The value of energy and starts that solve technical restrictions (Diretiva 5/2025, art. 3-5)."""

from collections.abc import Iterable
from fractions import Fraction

from flex.assets.rules import Direction
from flex.numbers import rounded
from settlement.reserves.rules.energy import settled_wh, spread, worth
from tenders.reserves.rules.restrictions import Pair
from tenders.reserves.rules.starts import Terms


def pair_wh(pair: Pair, *, minutes: int) -> int:
    return settled_wh(Fraction(pair.tenths * 100_000 * minutes, 60), minutes=minutes)


def pair_cents(
    pair: Pair, *, direction: Direction, minutes: int, marginal_cents: int | None = None
) -> int:
    """Value what was taken of a pair at its own price.

    After the PHF, give that direction's tertiary price: the provider gets the better of the two.
    """
    better = max if direction == Direction.UP else min
    price = pair.price_cents if marginal_cents is None else better(pair.price_cents, marginal_cents)
    cents = rounded(worth(pair_wh(pair, minutes=minutes), price))
    return cents if direction == Direction.UP else -cents


def variable_cents(*, wh: int, terms: Terms) -> int:
    return rounded(worth(wh, terms.variable_cents))


def fixed_shares(
    terms: Terms, *, periods: int, synchronised: bool, gap_programme_wh: Iterable[int] = ()
) -> list[int]:
    """Spread the fixed term over the run (art. 4(15)).

    None is due if the unit failed to synchronise, or if its programme stayed above zero throughout
    the gap since its last start's run (art. 4(16)).
    """
    gap = list(gap_programme_wh)
    kept_running = bool(gap) and min(gap) > 0
    return spread(terms.fixed_cents if synchronised and not kept_running else 0, periods)


def cancelled_shares(terms: Terms, *, periods: int, elapsed_minutes: int) -> list[int]:
    """Spread the cost so far of a start cancelled under way over its planned periods (4(17))."""
    needed = terms.synchronise_minutes
    done = min(Fraction(elapsed_minutes, needed), Fraction(1)) if needed else Fraction(1)
    return spread(rounded(terms.fixed_cents * done), periods)
