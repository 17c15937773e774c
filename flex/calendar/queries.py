from flex.calendar.models import ExtraHoliday
from flex.calendar.rules import Calendar


def calendar() -> Calendar:
    return Calendar(frozenset(ExtraHoliday.objects.values_list("day", flat=True)))
