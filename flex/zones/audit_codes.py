from flex.errors import gettext_noop

WORDING = {
    "zone.created": gettext_noop("Zone %(name)s was created"),
    "zone.renamed": gettext_noop("A zone was named %(name)s"),
    "zone.redrawn": gettext_noop("Zone %(name)s was redrawn"),
    "zone.deleted": gettext_noop("Zone %(name)s was deleted"),
}
