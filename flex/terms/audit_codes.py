from flex.errors import gettext_noop

WORDING = {
    "terms.published": gettext_noop("Version %(number)s of the terms applies from %(day)s"),
    "terms.accepted": gettext_noop(
        "Provider %(provider)s accepted version %(number)s of the terms"
    ),
}
