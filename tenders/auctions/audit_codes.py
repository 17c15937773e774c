from flex.errors import gettext_noop

WORDING = {
    "tender.created": gettext_noop("Tender “%(tender)s” was drafted"),
    "tender.edited": gettext_noop("Draft tender “%(tender)s” was edited"),
    "tender.discarded": gettext_noop("Draft tender “%(tender)s” was discarded"),
    "tender.zones_added": gettext_noop("Zones were added to “%(tender)s”: %(zones)s"),
    "tender.published": gettext_noop("Tender “%(tender)s” was published"),
    "tender.extended": gettext_noop("The deadline of “%(tender)s” was moved to %(deadline)s"),
    "lot.edited": gettext_noop("The terms for %(zone)s in “%(tender)s” were edited"),
    "lot.removed": gettext_noop("%(zone)s was removed from “%(tender)s”"),
    "lot.cancelled": gettext_noop("“%(tender)s” was cancelled in %(zone)s: %(reason)s"),
}
