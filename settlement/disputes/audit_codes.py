from flex.errors import gettext_noop

WORDING = {
    "dispute.opened": gettext_noop("Dispute %(dispute)s was opened on statement %(number)s"),
    "dispute.answered": gettext_noop("Dispute %(dispute)s has a new message"),
    "dispute.upheld": gettext_noop("Dispute %(dispute)s was upheld"),
    "dispute.rejected": gettext_noop("Dispute %(dispute)s was rejected"),
    "dispute.withdrawn": gettext_noop("Dispute %(dispute)s was withdrawn"),
}
