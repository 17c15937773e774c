from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [
    Entry(_("Zones"), "flex:zones", Group.MARKET, order=65),
    Entry(_("Is my site in a zone?"), "flex:zone-finder", Group.MARKET, order=66),
]
