from flex.errors import gettext_noop

WORDING = {
    "tertiary.offered": gettext_noop("A tertiary reserve offer for %(day)s was received"),
    "tertiary.restricted": gettext_noop(
        "Tertiary reserve blocks for %(day)s were flagged as restricted: %(blocks)s"
    ),
    "tertiary.unrestricted": gettext_noop(
        "Tertiary reserve blocks for %(day)s are no longer restricted: %(blocks)s"
    ),
    "tertiary.set_aside": gettext_noop("%(mw)s MW of %(unit)s were set aside for a restriction"),
    "tertiary.activated": gettext_noop("%(mw)s MW of tertiary reserve were called for %(start)s"),
}
