from flex.errors import gettext_noop

WORDING = {
    "instruction.reviewed": gettext_noop("Instruction %(instruction)s was reviewed: %(reason)s"),
    "instruction.withheld": gettext_noop(
        "The payment for instruction %(instruction)s was withheld"
    ),
    "instruction.released": gettext_noop(
        "The payment for instruction %(instruction)s is no longer withheld"
    ),
    "instruction.assets_excluded": gettext_noop(
        "The assets left out of instruction %(instruction)s changed"
    ),
}
