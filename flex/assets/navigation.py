from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Role, Viewer
from flex.assets import queries
from flex.assets.models import Claim, Evidence
from flex.assets.registration import EDITORS
from flex.calendar.rules import day_at
from flex.web import formats
from flex.web.navigation import Entry, Group, Panel, Todo

_NAMED = 5


def to_check(user: Viewer, now: datetime) -> Iterator[Todo]:
    if count := queries.claims_visible_to(user).filter(status=Claim.Status.WAITING).count():
        url = f"{reverse('flex:claims')}?status=waiting"
        yield Todo(_("Confirm rights to CPEs"), url, figure=formats.number(count))
    if count := queries.evidence_visible_to(user).filter(status=Evidence.Status.WAITING).count():
        url = f"{reverse('flex:asset_papers')}?status=waiting"
        yield Todo(_("Check planned assets’ documents"), url, figure=formats.number(count))


def to_complete(user: Viewer, now: datetime) -> Iterator[Todo]:
    assets, listed = queries.visible_to(user).filter(retired_at=None), reverse("flex:assets")
    if not assets.exists():
        yield Todo(_("Add your first asset"), listed, _("You need one in order to bid."))
        return
    for standing in ("refused", "waiting"):
        claimed = assets.filter(pk__in=Claim.objects.filter(status=standing).values("asset"))
        if count := queries.with_standing(claimed, day_at(now)).filter(standing=standing).count():
            text = _("CPEs refused") if standing == "refused" else _("CPEs awaiting confirmation")
            yield Todo(text, f"{listed}?standing={standing}", figure=formats.number(count))
    owing = queries.owing_documents(assets.filter(planned=True).order_by("pk"))
    detail = _("Send this planned asset’s documents.")
    for asset in owing[:_NAMED]:
        yield Todo(str(asset), reverse("flex:asset", args=[asset.pk]), detail)
    if more := len(owing[_NAMED:]):
        text = _("Other planned assets that lack documents")
        yield Todo(text, f"{listed}?state=planned", figure=formats.number(more))


ENTRIES = [
    Entry(_("Assets"), "flex:assets", Group.MARKET, order=60),
    Entry(_("Rights to CPEs"), "flex:claims", Group.MARKET, order=61),
    Entry(_("Assets’ documents"), "flex:asset_papers", Group.MARKET, 62, roles=(Role.REVIEWER,)),
    Entry(_("Neighbour plants"), "flex:neighbours", Group.DATA, order=60),
]
PANELS = [
    Panel(_("Assets"), (Role.REVIEWER,), to_check, order=40),
    Panel(_("Assets"), EDITORS, to_complete, order=60),
]
