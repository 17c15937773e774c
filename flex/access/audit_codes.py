"""These entries name people by number, so that an erasure leaves nothing of them here."""

from flex.errors import gettext_noop

WORDING = {
    "access.signed_up": gettext_noop("User %(user)s created an account"),
    "access.address_confirmed": gettext_noop("User %(user)s confirmed an e-mail address"),
    "access.mfa_on": gettext_noop("User %(user)s turned two-step verification on"),
    "access.mfa_off": gettext_noop("User %(user)s turned two-step verification off"),
    "access.mfa_reset": gettext_noop("The two-step verification of user %(user)s was reset"),
    "access.invited": gettext_noop("Invitation %(number)s was sent"),
    "access.invitation_revoked": gettext_noop("Invitation %(number)s was revoked"),
    "access.joined": gettext_noop("Invitation %(number)s was accepted"),
    "access.roles_set": gettext_noop("User %(user)s now has the roles: %(roles)s"),
    "access.removed": gettext_noop("The access of user %(user)s was ended"),
    "access.appointed": gettext_noop("User %(user)s was made a market administrator"),
}
