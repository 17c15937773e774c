from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [Entry(_("Close the month"), "settlement:closing", Group.SETTLEMENT, order=16)]
