from flex.errors import gettext_noop

WORDING = {
    "bid.submitted": gettext_noop("Bid %(bid)s was submitted, with checksum %(checksum)s"),
    "bid.revised": gettext_noop("Bid %(bid)s replaced %(former)s, with checksum %(checksum)s"),
    "bid.withdrawn": gettext_noop("Bid %(bid)s was withdrawn"),
}
