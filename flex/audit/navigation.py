from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [Entry(_("Audit trail"), "flex:audit", Group.ADMINISTRATION, order=90)]
