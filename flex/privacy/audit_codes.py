from flex.errors import gettext_noop

WORDING = {
    "privacy.requested": gettext_noop("Data request %(number)s was made"),
    "privacy.granted": gettext_noop("Data request %(number)s was granted"),
    "privacy.refused": gettext_noop("Data request %(number)s was refused"),
    "privacy.erased": gettext_noop("The personal data of user %(user)s was erased"),
    "privacy.name_corrected": gettext_noop("User %(user)s corrected their name"),
    "privacy.restriction_lifted": gettext_noop("User %(user)s lifted their data’s restriction"),
}
