import django_tables2 as tables
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.api.models import ApiClient
from flex.web import formats
from flex.web.columns import TimeColumn


class ClientTable(tables.Table):
    name = tables.Column(_("Name"))
    revoked_at = tables.Column(_("State"), empty_values=())
    client_id = tables.Column(_("Client ID"), orderable=False)
    scopes = tables.Column(_("What it may do"), orderable=False, attrs={"td": {"class": "small"}})
    created_at = TimeColumn(_("Created"))
    last_token_at = TimeColumn(_("Last token"))

    def render_client_id(self, value: str) -> str:
        return format_html("<code>{}</code>", value)

    def value_client_id(self, value: str) -> str:
        return value

    def render_scopes(self, value: list[str]) -> str:
        return ", ".join(value)

    def value_revoked_at(self, record: ApiClient) -> str:
        if record.revoked_at is None:
            return gettext("In use")
        return gettext("Revoked on %(when)s") % {"when": formats.when(record.revoked_at)}

    def render_revoked_at(self, record: ApiClient) -> str:
        if record.revoked_at:
            return self.value_revoked_at(record)
        url = reverse("flex:api_client_revoke", args=[record.pk])
        state, revoke = gettext("In use"), gettext("Revoke the client")
        return format_html('{}<br><a class="text-nowrap" href="{}">{}</a>', state, url, revoke)
