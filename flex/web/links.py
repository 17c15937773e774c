from collections.abc import Callable

from django.urls import reverse

_STAND_IN = 918_273_645


def addresses(route: str) -> Callable[[int], str]:
    """Return a function from an id to its address. `reverse` is too slow for hundreds of them."""
    before, _, after = reverse(route, args=[_STAND_IN]).rpartition(str(_STAND_IN))
    return lambda pk: f"{before}{pk:d}{after}"
