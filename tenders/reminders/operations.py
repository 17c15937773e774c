from datetime import datetime

from django.db import transaction
from django.urls import reverse

from flex.batches import grouped
from flex.calendar.rules import ONE_DAY, day_at
from flex.errors import Message, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of
from flex.programmes.operations import SENDERS
from flex.programmes.rules import Source
from tenders.contracts.models import Contract
from tenders.failures.detection import record_missing_programme
from tenders.reminders.models import ProgrammeReminder
from tenders.reminders.queries import lacking_programme

_SUBJECT = gettext_noop("Send your market programme for %(day)s")
_BODY = gettext_noop(
    "The programme for %(day)s is missing, or leaves service hours uncovered, for: %(assets)s. "
    "Send it before the day starts. Without it, the unit can forfeit that day’s payments."
)


@transaction.atomic
def remind_of_tomorrow(*, now: datetime) -> None:
    """Send each provider one notice that names its assets, none of them twice for one day."""
    day = day_at(now) + ONE_DAY
    due = []
    for contract, asset in lacking_programme(Contract.objects.all(), day, windows_too=True):
        _, is_new = ProgrammeReminder.objects.get_or_create(
            asset=asset, day=day, defaults={"sent_at": now}
        )
        if is_new:
            due.append((contract.provider_id, str(asset)))
    for provider_id, names in grouped(due).items():
        notify(
            members_of([provider_id], *SENDERS[Source.PROVIDER]),
            subject=Message(_SUBJECT, {"day": day}),
            body=Message(_BODY, {"day": day, "assets": ", ".join(names)}),
            url=reverse("flex:programme_upload"),
        )


@transaction.atomic
def record_yesterdays_omissions(*, now: datetime) -> None:
    day = day_at(now) - ONE_DAY
    lacking = lacking_programme(Contract.objects.all(), day, windows_too=False)
    for contract in dict.fromkeys(contract for contract, _ in lacking):
        record_missing_programme(contract, day, now)
