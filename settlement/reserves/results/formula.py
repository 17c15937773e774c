from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Formula(NamedTuple):
    words: "StrOrPromise"
    source: str
    arithmetic: str = ""
    """With a `{name}` for each input, and `{abs_name}` for its size. It gives the amount."""
