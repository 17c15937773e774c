from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from flex import commands
from flex.notifications.channels.jobs import send_due_messages
from flex.notifications.jobs import send_due_emails
from settlement.monitoring.operations import raise_alarm
from settlement.monitoring.queries import problems


class Command(commands.Command):
    help = "Fail, and e-mail the staff, if the nightly run or the worker has. It needs no worker."

    def handle(self, *args: Any, **options: Any) -> None:
        now = timezone.now()
        if not (found := problems(now)):
            self.stdout.write("The nightly run is up to date, and the worker is running.")
            return
        for problem in found:
            raise_alarm(problem, now=now)
        send_due_emails()
        send_due_messages()
        raise CommandError(" ".join(f"{problem.subject}." for problem in found))
