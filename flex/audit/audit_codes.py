from flex.errors import gettext_noop

WORDING = {
    "demo.created": gettext_noop("The synthetic demo was created"),
}
