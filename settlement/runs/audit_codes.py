from flex.errors import gettext_noop

WORDING = {
    "settlement.requested": gettext_noop("A settlement run was requested"),
}
