from flex.errors import gettext_noop

WORDING = {
    "instruction.issued": gettext_noop("Instruction %(instruction)s was issued to %(unit)s"),
    "instruction.amended": gettext_noop("Instruction %(instruction)s was amended"),
    "instruction.cancelled": gettext_noop("Instruction %(instruction)s was cancelled"),
    "instruction.ceased": gettext_noop("Instruction %(instruction)s was ordered to cease"),
    "instruction.accepted": gettext_noop("Instruction %(instruction)s was accepted"),
    "instruction.declined": gettext_noop("Instruction %(instruction)s was declined"),
    "instruction.accepted_by_phone": gettext_noop(
        "Instruction %(instruction)s was accepted by phone"
    ),
    "instruction.declined_by_phone": gettext_noop(
        "Instruction %(instruction)s was declined by phone"
    ),
    "instruction.reloaded": gettext_noop(
        "Instruction %(instruction)s was loaded again from a case"
    ),
    "instruction.need_confirmed": gettext_noop("The desk’s proposal for %(zone)s was confirmed"),
    "availability.notified": gettext_noop("%(unit)s was sent an availability notice"),
    "availability.lost": gettext_noop("%(unit)s is recorded as unavailable"),
    "availability.withdrawn": gettext_noop("An unavailability of %(unit)s was withdrawn"),
    "availability.shortened": gettext_noop("An unavailability of %(unit)s was ended early"),
}
