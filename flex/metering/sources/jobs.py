import logging

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.module_loading import import_string

from flex.access.roles import SYSTEM
from flex.errors import Message
from flex.metering.operations import IMPORTERS, store_readings
from flex.metering.sources.models import SourceState
from flex.metering.sources.rules import series_of
from flex.notifications.operations import notify
from flex.notifications.queries import staff_with

logger = logging.getLogger(__name__)


def fetch_from_sources() -> None:
    for path in getattr(settings, "FOLGA_METER_SOURCES", ()):
        state = SourceState.objects.get_or_create(path=path)[0]
        try:
            _fetch(state)
        except Exception:
            logger.exception("The meter-data source %s failed.", path)
            _tell_once(path)


def _fetch(state: SourceState) -> None:
    began = timezone.now()
    series = series_of(import_string(state.path)(since=state.fetched_at))
    unmoved = SourceState.objects.filter(pk=state.pk, fetched_at=state.fetched_at)
    with transaction.atomic():
        # Of two calls that overlap, the slower is dropped: its readings may be the older.
        if unmoved.update(fetched_at=began, is_failing=False):
            store_readings(series=series, source=state.path, by=SYSTEM)


@transaction.atomic
def _tell_once(path: str) -> None:
    if SourceState.objects.filter(pk=path, is_failing=False).update(is_failing=True):
        notify(
            staff_with(*IMPORTERS),
            subject=Message("A source of meter data is failing"),
            body=Message(
                "No readings are coming from %(source)s. It is tried again every quarter-hour, "
                "and the server’s log gives the cause.",
                {"source": path},
            ),
            url=reverse("flex:meter_imports"),
        )
