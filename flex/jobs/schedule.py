"""Jobs that run by the clock. Each app lists its own as `SCHEDULE` in its `schedule.py`."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta

from django.utils.module_loading import import_string

from flex.calendar.rules import LISBON, ONE_DAY, day_at
from flex.jobs.queue import enqueue
from flex.jobs.routing import schedule_modules
from flex.topics import is_on


@dataclass(frozen=True)
class Daily:
    job: str
    """The dotted path of a function without arguments."""
    at: time
    """Lisbon time. Avoid 01:00 to 02:00, which clock changes skip and repeat."""
    at_start: bool = False
    """Also run when the site starts, to catch up on the days that it was off."""

    def next_after(self, now: datetime) -> datetime:
        today = datetime.combine(day_at(now), self.at, LISBON)
        return today if today > now else today + ONE_DAY


@dataclass(frozen=True)
class Every:
    job: str
    """The dotted path of a function without arguments."""
    minutes: int
    at_start: bool = False

    def next_after(self, now: datetime) -> datetime:
        return now + timedelta(minutes=self.minutes)


def scheduled_jobs() -> list[Daily | Every]:
    return [one for module in schedule_modules() for one in module.SCHEDULE if is_on(one.job)]


def enqueue_start_jobs() -> None:
    for entry in scheduled_jobs():
        if entry.at_start:
            enqueue(import_string(entry.job))
