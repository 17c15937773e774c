"""The names of headings, and of the reasons for which an item is pending."""

from django.utils.translation import gettext_lazy as _

from settlement.reserves.rules.items import Heading, Wait

HEADINGS = {
    Heading.BAND: _("Regulation reserve band"),
    Heading.BAND_NOT_OFFERED: _("Penalty: band not offered"),
    Heading.PROGRAMME_MISSED: _("Penalty: programme missed"),
    Heading.DISPATCH_MISSED: _("Penalty: dispatch missed"),
    Heading.RELAY_FAILED: _("Penalty: relay failed"),
    Heading.COMMUNICATIONS: _("Penalty: communications"),
    Heading.SECONDARY_BAND: _("Secondary band"),
    Heading.SECONDARY_ENERGY: _("Secondary energy"),
    Heading.SECONDARY_PENALTY: _("Penalty: secondary band missing"),
    Heading.EXCEPTIONAL_BAND: _("Exceptional band"),
    Heading.EXCEPTIONAL_ENERGY: _("Energy for exceptional band"),
    Heading.TERTIARY_ENERGY: _("Tertiary energy"),
    Heading.UNDELIVERED: _("Undelivered tertiary energy"),
    Heading.DISPATCH_PENALTY: _("Penalty: producer's dispatch"),
    Heading.RESTRICTION_PDBF: _("Restrictions in the PDBF"),
    Heading.RESTRICTION_PDVD: _("Restrictions after the PDVD"),
    Heading.RESTRICTION_PHF: _("Restrictions after the PHF"),
    Heading.THERMAL_START: _("Thermal start"),
    Heading.TEST_ENERGY: _("Test energy"),
    Heading.COMMISSIONING: _("Commissioning energy"),
    Heading.IMBALANCE: _("Imbalance"),
    Heading.GENERIC_SURCHARGE: _("Generic unit's surcharge"),
    Heading.SHARE_PDBF: _("Share of PDBF restrictions"),
    Heading.SHARE_EABRS: _("Share of secondary band (EABRS)"),
    Heading.SHARE_ERC: _("Share of other regulation costs (ERC)"),
}

WAITS = {
    Wait.PRICE: _("The day-ahead price is missing"),
    Wait.PROGRAMME: _("The unit's programme is missing"),
    Wait.READINGS: _("The metered energy is missing"),
    Wait.LOSS_FACTOR: _("The loss factor is missing"),
    Wait.SIGNAL: _("The control signal is missing"),
    Wait.BREACH: _("The share of the period in breach is missing"),
    Wait.CAPABILITY: _("The unit's capability during the breach is missing"),
    Wait.JUSTIFIED: _("The justified fraction is missing"),
    Wait.RELAY: _("The relay's record for the month is incomplete"),
    Wait.UPTIME: _("The communications' record for the year is incomplete"),
    Wait.AMOUNT: _("The energy or the amount of a test or of commissioning is missing"),
    Wait.POSITION: _("The generic unit's open position is missing"),
    Wait.OVERCOST: _("The offsetting overcost is missing"),
    Wait.CONSUMPTION: _("No consumption is on record to bear the costs"),
    Wait.SYNCHRONISATION: _("Whether the started unit synchronised is not on record"),
    Wait.OTHERS: _("Another unit's data for this period is missing"),
}
