from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [
    Entry(_("Webhooks"), "flex:webhooks", Group.ADMINISTRATION, order=75),
    Entry(_("Webhook log"), "flex:webhook_deliveries", Group.ADMINISTRATION, order=76),
]
