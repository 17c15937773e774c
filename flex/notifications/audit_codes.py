from flex.errors import gettext_noop

WORDING = {
    "emails.retried": gettext_noop("Failed e-mails were queued again: %(count)s"),
}
