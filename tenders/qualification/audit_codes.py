from flex.errors import gettext_noop

WORDING = {
    "test.scheduled": gettext_noop("Test %(test)s was scheduled"),
    "test.worked_out": gettext_noop("Test %(test)s was worked out on request"),
    "test.day_agreed": gettext_noop("%(unit)s may pass its test until %(day)s"),
    "test.passed": gettext_noop("%(unit)s passed its test"),
    "test.failed": gettext_noop("%(unit)s failed its test"),
    "test.inconclusive": gettext_noop("The test of %(unit)s was inconclusive"),
    "test.awaiting_data": gettext_noop("The test of %(unit)s is waiting for data"),
    "instruction.waived": gettext_noop("Criterion f of test %(instruction)s was waived"),
}
