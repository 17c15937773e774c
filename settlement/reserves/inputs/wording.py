from django.utils.translation import gettext_lazy as _

from settlement.reserves.rules.reported import Reported

KINDS = {
    Reported.METERED: _("Net injection of a unit without meters here. Consumption is negative"),
    Reported.ESTIMATED: _("1 if that energy is an estimate"),
    Reported.LOSS_FACTOR: _("A consumer's losses: 0.05 adds 5 in 100"),
    Reported.JUSTIFIED: _("The justified fraction of an imbalance (FDJ)"),
    Reported.SIGNAL: _("The integrated control signal, as net injection"),
    Reported.BREACH: _("The share of the time in breach of secondary band"),
    Reported.MAX_POWER: _("The greatest power during a breach"),
    Reported.MIN_POWER: _("The least power during a breach"),
    Reported.BASE_POWER: _("The dispatched power during a breach"),
    Reported.SIGNAL_IGNORED: _("1 if the unit ignored the signal by its own fault"),
    Reported.UPTIME: _("The share of the time in which communications worked"),
    Reported.RELAY_ENERGY: _("Load that the under-frequency relay shed"),
    Reported.RELAY_FAILED: _("1 if the relay failed"),
    Reported.TEST_ENERGY: _("Test energy, upward if positive"),
    Reported.TEST_AMOUNT: _("What is paid to the agent for test energy"),
    Reported.COMMISSIONING_ENERGY: _("Commissioning energy, upward if positive"),
    Reported.COMMISSIONING_AMOUNT: _("What is paid to the agent for commissioning energy"),
    Reported.DISPATCH_PENALTY: _("What a producer owes for missed dispatches"),
    Reported.OPEN_DAY_AHEAD: _("A generic unit's net sales after the day-ahead market"),
    Reported.OPEN_INTRADAY: _("A generic unit's net sales after the intraday market"),
    Reported.COMMISSIONING_OVERCOST: _("The overcost of offsetting commissioning energy"),
    Reported.EXCEPTIONAL_OVERCOST: _("The overcost of offsetting exceptional band's energy"),
}
