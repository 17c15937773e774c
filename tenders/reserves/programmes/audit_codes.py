from flex.errors import gettext_noop

WORDING = {"unit_programmes.recorded": gettext_noop("Units' programmes were recorded: %(count)s")}
