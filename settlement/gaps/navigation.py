from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [
    Entry(_("Pending instructions"), "settlement:pending", Group.SETTLEMENT, order=30),
    Entry(_("Data gaps"), "settlement:gaps", Group.DATA, order=60),
]
