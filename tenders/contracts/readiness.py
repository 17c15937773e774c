"""What a unit's assets must have before it is tested, and before it is contracted."""

from collections.abc import Sequence

from flex.assets.models import Asset
from flex.assets.rights import confirmed
from flex.calendar.rules import Days
from flex.errors import Message, Refusal, gettext_noop
from tenders.contracts.models import Contract
from tenders.contracts.progress import Progress

_MOST_NAMED = 10


class AssetsNotReady(Refusal):
    pass


def require_metered(contract: Contract, days: Days) -> None:
    """Refuse unless every asset has a CPE, and the provider's right to it covers these days."""
    assets = contract.assets.order_by("pk")
    if unmetered := list(assets.filter(cpe="")):
        raise AssetsNotReady(
            gettext_noop("These assets have no CPE yet: %(assets)s."), assets=named(unmetered)
        )
    held = confirmed(assets, days).values("pk")
    if unconfirmed := list(assets.exclude(pk__in=held)):
        raise AssetsNotReady(
            gettext_noop(
                "The provider’s right to these CPEs is not confirmed from %(first)s to %(last)s: "
                "%(assets)s."
            ),
            first=days.first,
            last=days.last,
            assets=named(unconfirmed),
        )


def require_documents(progress: Progress) -> None:
    if lacking := progress.undocumented:
        raise AssetsNotReady(
            gettext_noop("These planned assets still lack accepted documents: %(assets)s."),
            assets=named(lacking),
        )


def named(assets: Sequence[Asset]) -> Message | str:
    names = ", ".join(map(str, assets[:_MOST_NAMED]))
    if len(assets) <= _MOST_NAMED:
        return names
    more = len(assets) - _MOST_NAMED
    return Message(gettext_noop("%(names)s and %(more)s more"), {"names": names, "more": more})
