"""What a provider can no longer change in an asset, and why."""

from datetime import date

from flex.assets.descriptions import Faults
from flex.assets.models import Asset, Claim
from flex.assets.queries import contract_ends, in_live_bid
from flex.errors import Message, gettext_noop

SETTLED_BY = (
    "cpe",
    "technology",
    "installed_kw",
    "location",
    "wholesale_programme",
    "market_unit",
)
"""Payments are worked out from these, and may be worked out again after a contract's end."""
OFFERED_AS = ("flexible_kw", "directions", "voltage", "state", "plan")

_IN_BID = gettext_noop("The asset is in a live bid. Only the operator can correct this.")
_IN_CONTRACT = gettext_noop(
    "The payments of contract %(code)s depend on this. Only the operator can correct it."
)
_CONFIRMED = gettext_noop("This is fixed, because the right to the CPE was confirmed.")


def commitment(asset: Asset, today: date) -> Message | None:
    """Return what binds the asset from today on, if anything does."""
    running = [code for code, last_day in contract_ends(asset).items() if last_day >= today]
    if running:
        return Message(_IN_CONTRACT, {"code": running[0]})
    return Message(_IN_BID) if in_live_bid(asset, today) else None


def locks_on(asset: Asset, today: date, *, for_staff: bool) -> Faults:
    """Return the reason for each field that cannot be changed."""
    locks: Faults = {}
    if not for_staff:
        if code := next(iter(contract_ends(asset)), None):
            locks |= dict.fromkeys(SETTLED_BY, Message(_IN_CONTRACT, {"code": code}))
        if reason := commitment(asset, today):
            locks |= dict.fromkeys(SETTLED_BY + OFFERED_AS, reason)
        if not asset.cpe:  # Nothing depends on an expected CPE.
            locks.pop("cpe", None)
    if asset.claims.filter(status=Claim.Status.CONFIRMED).exists():
        locks |= dict.fromkeys(("cpe", "state"), Message(_CONFIRMED))
    return locks
