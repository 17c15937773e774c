"""The menu and the home page's panels, gathered from each topic's own `navigation.py`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from itertools import chain
from typing import TYPE_CHECKING, Any

from django.db.models import TextChoices
from django.http import HttpRequest
from django.urls import URLResolver, get_resolver, get_script_prefix, get_urlconf, reverse
from django.utils.translation import gettext_lazy as _

from flex.access.guards import guard_of
from flex.access.roles import Role, Viewer, access_of
from flex.batches import grouped
from flex.topics import topic_modules

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Group(TextChoices):
    """The menu's headings, in their order."""

    MARKET = "market", _("Market")
    OPERATION = "operation", _("Operation")
    SETTLEMENT = "settlement", _("Settlement")
    RESERVES = "reserves", _("Reserves")
    REPORTS = "reports", _("Reports")
    DATA = "data", _("Data")
    ADMINISTRATION = "administration", _("Administration")


_WORKS_IN = {
    Role.REVIEWER: (Group.MARKET,),
    Role.DISPATCHER: (Group.OPERATION, Group.RESERVES),
    Role.SETTLER: (Group.SETTLEMENT, Group.DATA, Group.RESERVES),
    Role.ADMINISTRATOR: (Group.ADMINISTRATION, Group.RESERVES),
    Role.AUDITOR: (Group.REPORTS, Group.SETTLEMENT, Group.ADMINISTRATION),
}
"""The groups that head a staff role's menu. The rest are set apart below them."""


@dataclass(frozen=True)
class Entry:
    """A link in the menu, shown to those whom its route's guard admits."""

    label: "StrOrPromise"
    route: str
    group: Group
    order: int = 50
    roles: tuple[Role, ...] = ()
    """If given, only these roles see the link, though others may open the page."""

    @property
    def url(self) -> str:
        return reverse(self.route)

    def is_for(self, user: Viewer) -> bool:
        view = _view_named(self.route, get_resolver(get_urlconf()))
        return guard_of(view).admits(user) and (not self.roles or access_of(user).has(*self.roles))


@dataclass(frozen=True)
class Todo:
    """One line of a panel."""

    text: "StrOrPromise"
    url: str
    detail: "StrOrPromise" = ""
    figure: str = ""
    """A count or an amount, shown at the end of the line."""
    due: datetime | None = None
    urgent: bool = False


@dataclass(frozen=True)
class Panel:
    """A box on the home page. With no items it shows `empty`, or is left out if that is blank."""

    title: "StrOrPromise"
    roles: tuple[Role, ...]
    items: Callable[[Viewer, datetime], Iterable[Todo]]
    empty: "StrOrPromise" = ""
    order: int = 50


@cache
def _view_named(route: str, routes: URLResolver) -> Callable[..., Any]:
    return routes.resolve("/" + reverse(route).removeprefix(get_script_prefix())).func


@cache
def _declared(name: str) -> list[Any]:
    found = [one for module in topic_modules("navigation") for one in getattr(module, name, [])]
    return sorted(found, key=lambda declared: declared.order)


def menu_for(request: HttpRequest) -> dict[str, Any]:
    """Return the groups that a user sees, the open one, and the entry under which the page lies."""
    entries = [entry for entry in _declared("ENTRIES") if entry.is_for(request.user)]
    above = [entry for entry in entries if request.path.startswith(entry.url)]
    current = max(above, key=lambda entry: len(entry.url), default=None)
    filled = grouped((entry.group, entry) for entry in entries)
    shown = [group for group in Group if group in filled]
    own = [group for group in _groups_of(request.user) if group in shown] or shown
    return {
        "groups": [(group, filled[group]) for group in own],
        "others": [(group, filled[group]) for group in shown if group not in own],
        "current": current,
        "open": current.group if current else next(iter(own), None),
    }


def _groups_of(user: Viewer) -> list[Group]:
    held = (groups for role, groups in _WORKS_IN.items() if access_of(user).has(role))
    return list(dict.fromkeys(chain.from_iterable(held)))


def panels_for(user: Viewer, now: datetime) -> list[tuple[Panel, list[Todo]]]:
    mine = [panel for panel in _declared("PANELS") if access_of(user).has(*panel.roles)]
    filled = [(panel, list(panel.items(user, now))) for panel in mine]
    return [(panel, items) for panel, items in filled if items or panel.empty]
