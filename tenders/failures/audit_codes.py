from flex.errors import gettext_noop

WORDING = {
    "failure.opened": gettext_noop("Failure case %(case)s was opened for %(unit)s"),
    "failure.cleared": gettext_noop("Failure case %(case)s was cleared by a correction"),
    "failure.hours_recorded": gettext_noop("Hours were recorded as unavailable in case %(case)s"),
    "failure.measure_required": gettext_noop("A measure was required in case %(case)s"),
    "failure.responded": gettext_noop("The provider responded in case %(case)s"),
    "failure.closed": gettext_noop("Failure case %(case)s was closed"),
}
