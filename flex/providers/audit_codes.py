from flex.errors import gettext_noop

WORDING = {
    "provider.applied": gettext_noop("Application %(provider)s was submitted"),
    "provider.asked": gettext_noop("A question was asked about application %(provider)s"),
    "provider.answered": gettext_noop("A question about application %(provider)s was answered"),
    "provider.withdrew": gettext_noop("Registration %(provider)s was withdrawn"),
    "provider.approved": gettext_noop("The registration of provider %(provider)s was approved"),
    "provider.rejected": gettext_noop("Application %(provider)s was not approved"),
    "provider.revoked": gettext_noop("The registration of provider %(provider)s was revoked"),
    "provider.contact_changed": gettext_noop("The contact of provider %(provider)s was changed"),
    "provider.renamed": gettext_noop("Provider %(provider)s was renamed"),
    "provider.vat_set": gettext_noop(
        "The VAT of provider %(provider)s was set to %(percent)s per cent from %(day)s"
    ),
    "provider.vat_cleared": gettext_noop(
        "Provider %(provider)s returns to the market’s VAT rate from %(day)s"
    ),
}
