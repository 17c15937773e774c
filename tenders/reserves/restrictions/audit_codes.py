from flex.errors import gettext_noop

WORDING = {
    "restriction.offered": gettext_noop("A restriction offer for %(day)s was received"),
    "restriction.solved": gettext_noop("A restriction of %(mw)s MW on %(day)s was solved"),
    "restriction.withdrawn": gettext_noop("A restriction on %(day)s was withdrawn"),
    "network_limit.set": gettext_noop(
        "The network limits of %(unit)s on %(day)s changed in periods %(first)s to %(last)s"
    ),
    "thermal.offered": gettext_noop("A start offer for %(day)s was received"),
    "thermal.window_opened": gettext_noop("A window for start offers for %(day)s was opened"),
    "thermal.ordered": gettext_noop("%(unit)s was ordered to run at %(mw)s MW"),
    "thermal.synchronised": gettext_noop("%(unit)s was recorded as synchronised"),
    "thermal.failed": gettext_noop("%(unit)s was recorded as having failed to synchronise"),
    "thermal.cancelled": gettext_noop("An order for %(unit)s to run was cancelled"),
}
