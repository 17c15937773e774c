from flex.errors import gettext_noop

WORDING = {
    "parameter.amended": gettext_noop("“%(name)s” was set to %(value)s from %(day)s"),
}
