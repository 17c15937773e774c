from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [
    Entry(_("Parameters"), "flex:parameters", Group.ADMINISTRATION, order=60),
    Entry(_("Amendments to the rules"), "flex:amendments", Group.MARKET, order=95),
]
