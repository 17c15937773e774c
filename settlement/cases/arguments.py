"""The `--from` and `--to` of commands."""

from argparse import ArgumentTypeError
from datetime import date

from django.core.management.base import CommandError, CommandParser

from flex.calendar.rules import ALL_DAYS, Days
from settlement.cases.rules import MOST_DAYS


def add_days(parser: CommandParser, *, required: bool) -> None:
    for flag, name in (("--from", "first"), ("--to", "last")):
        parser.add_argument(flag, dest=name, type=_day, metavar="DAY", required=required)


def _day(text: str) -> date:
    try:
        if (day := date.fromisoformat(text)) in ALL_DAYS:
            return day
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a day of this century, such as 2026-03-16")


def asked_days(first: date | None, last: date | None) -> Days:
    if first is None or last is None:
        raise CommandError("Give both --from and --to, or neither.")
    if not 0 < len(Days(first, last)) <= MOST_DAYS:
        raise CommandError(f"--to must be on --from, or less than {MOST_DAYS} days after it.")
    return Days(first, last)
