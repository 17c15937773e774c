from django.utils.translation import gettext_lazy as _

from flex.web.navigation import Entry, Group

ENTRIES = [Entry(_("API clients"), "flex:api_clients", Group.ADMINISTRATION, order=60)]
