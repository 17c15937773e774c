from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [Entry(_("Reserve units"), "tenders:reserve-units", Group.RESERVES, order=40)]
