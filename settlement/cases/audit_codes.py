from flex.errors import gettext_noop

WORDING = {
    "case.loaded": gettext_noop("The case “%(name)s” was loaded"),
}
