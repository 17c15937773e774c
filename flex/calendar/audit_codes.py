from flex.errors import gettext_noop

WORDING = {
    "holiday.added": gettext_noop("%(day)s was made a holiday: %(name)s"),
    "holiday.removed": gettext_noop("%(day)s is no longer a holiday: %(name)s"),
}
