from flex.errors import gettext_noop

WORDING = {
    "reserve_settlement.requested": gettext_noop(
        "Settlement of the national markets was requested"
    ),
}
