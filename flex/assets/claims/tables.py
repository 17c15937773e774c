from collections.abc import Collection

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.assets import labels
from flex.assets.models import Claim
from flex.assets.tables import matching, provider_filter
from flex.web.columns import TimeColumn
from flex.web.lists import ChoiceFilter

_TICK = (
    '<input class="form-check-input" type="checkbox" form="decision" name="claims" value="{}" '
    'aria-label="{}"{}>'
)


class ClaimTable(tables.Table):
    ticked: Collection[str] = ()

    tick = tables.Column(_("Choose"), empty_values=(), orderable=False, exclude_from_export=True)
    cpe = tables.Column("CPE", linkify=("flex:claim", [tables.A("pk")]))
    provider = tables.Column(_("Provider"), accessor="asset__provider__name")
    asset = tables.Column(_("Asset"), accessor="asset__name")
    claimed_at = TimeColumn(_("Claimed on"))
    status = tables.Column(_("Status"))
    contested = tables.Column(_("Also claimed by another"))

    def render_tick(self, record: Claim) -> str:
        if record.status != Claim.Status.WAITING:
            return ""
        checked = " checked" if str(record.pk) in self.ticked else ""
        return format_html(_TICK, record.pk, record.cpe, checked)

    def render_contested(self, value: bool) -> str:
        if not value:
            return gettext("No")
        return format_html('<span class="badge text-bg-warning">{}</span>', gettext("Yes"))

    def value_contested(self, value: bool) -> str:
        return gettext("Yes") if value else gettext("No")


class ClaimFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(method="matching", label=_("Name or CPE"))
    provider = provider_filter("asset__provider")
    status = ChoiceFilter(choices=Claim.Status.choices, label=_("Status"))
    contested = ChoiceFilter(
        choices=list(labels.ANSWERS.items()), method="rivalled", label=_("Also claimed by another")
    )

    def matching(self, rows: QuerySet[Claim], name: str, text: str) -> QuerySet[Claim]:
        return rows.filter(matching(text, "asset__"))

    def rivalled(self, rows: QuerySet[Claim], name: str, answer: str) -> QuerySet[Claim]:
        return rows.filter(**{name: answer == "yes"})
