from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [Entry(_("Holidays"), "flex:holidays", Group.ADMINISTRATION, order=65)]
