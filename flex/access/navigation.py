from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [
    Entry(_("Colleagues"), "flex:colleagues", Group.ADMINISTRATION, order=15),
    Entry(_("The operator’s staff"), "flex:staff", Group.ADMINISTRATION, order=15),
]
