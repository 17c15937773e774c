from flex.errors import gettext_noop

WORDING = {
    "reserve_unit.recorded": gettext_noop("Reserve unit %(unit)s was recorded"),
    "reserve_unit.changed": gettext_noop("Reserve unit %(unit)s was changed"),
    "reserve_unit.retired": gettext_noop("Reserve unit %(unit)s was retired"),
}
