from datetime import date

from django.db import transaction

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.calendar.models import ExtraHoliday
from flex.calendar.rules import ONE_DAY, Days
from flex.changes.operations import note_market_change


@transaction.atomic
def add_extra_holiday(*, day: date, name: str = "", by: Actor) -> ExtraHoliday:
    require(by, Role.ADMINISTRATOR)
    holiday, created = ExtraHoliday.objects.get_or_create(day=day, defaults={"name": name})
    if created:
        # A window that opens on the holiday may run into the next day.
        note_market_change(Days(day, day + ONE_DAY))
        audit("holiday.added", by=by, subject=holiday, day=day, name=name)
    return holiday


@transaction.atomic
def remove_extra_holiday(*, day: date, by: Actor) -> None:
    require(by, Role.ADMINISTRATOR)
    if holiday := ExtraHoliday.objects.select_for_update().filter(day=day).first():
        note_market_change(Days(day, day + ONE_DAY))
        audit("holiday.removed", by=by, subject=holiday, day=day, name=holiday.name)
        holiday.delete()
