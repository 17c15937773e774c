from flex.errors import gettext_noop

WORDING = {
    "webhook.added": gettext_noop("%(provider)s added a webhook endpoint at %(host)s"),
    "webhook.rotated": gettext_noop(
        "%(provider)s replaced the secret of its webhook endpoint at %(host)s"
    ),
    "webhook.enabled": gettext_noop("%(provider)s enabled its webhook endpoint at %(host)s"),
    "webhook.disabled": gettext_noop("%(provider)s disabled its webhook endpoint at %(host)s"),
    "webhook.removed": gettext_noop("%(provider)s removed its webhook endpoint at %(host)s"),
}
