from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [
    Entry(_("Performance report"), "settlement:report", Group.REPORTS, order=70),
    Entry(_("Spend by tender"), "settlement:spend", Group.REPORTS, order=75),
    Entry(_("Totals and prices by zone"), "settlement:zone-totals", Group.REPORTS, order=90),
]
