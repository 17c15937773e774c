from flex.errors import gettext_noop

WORDING = {
    "readings.imported": gettext_noop(
        "Readings were imported from %(source)s. New: %(new)s; corrected: %(corrected)s"
    ),
}
