from flex.errors import gettext_noop

WORDING = {
    "secondary.offered": gettext_noop("A secondary band offer for %(day)s was received"),
    "secondary.restricted": gettext_noop(
        "Secondary band blocks for %(day)s were flagged as restricted: %(blocks)s"
    ),
    "secondary.unrestricted": gettext_noop(
        "Secondary band blocks for %(day)s are no longer restricted: %(blocks)s"
    ),
    "secondary.clearing_asked": gettext_noop("A band auction for %(day)s was sent to clear"),
    "secondary.cleared": gettext_noop("A band auction for %(day)s was cleared"),
    "secondary.additional_opened": gettext_noop(
        "An additional band auction for %(day)s was opened, for a step of %(step)s MW"
    ),
    "secondary.exceptional": gettext_noop("%(unit)s was assigned exceptional band on %(day)s"),
}
