from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [Entry(_("My bids"), "tenders:bids", Group.MARKET, order=12)]
