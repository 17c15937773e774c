from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [Entry(_("Offer analyser"), "tenders:analyser", Group.RESERVES, order=80)]
