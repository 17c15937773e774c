from flex.errors import gettext_noop

WORDING = {
    "tso_values.imported": gettext_noop(
        "The transmission operator's values were imported from %(source)s: %(count)s series changed"
    ),
}
