from flex.errors import gettext_noop

WORDING = {
    "document.stored": gettext_noop("The document “%(name)s” was uploaded for %(provider)s"),
}
