"""People have read all but their latest notices, as they would have over the demo's months."""

from flex.batches import batches, grouped
from flex.notifications.models import Notice
from folga.demo.context import Demo

UNREAD = 5


def build(demo: Demo) -> None:
    inboxes = grouped(Notice.objects.order_by("-pk").values_list("user", "pk"))
    for some in batches(pk for inbox in inboxes.values() for pk in inbox[UNREAD:]):
        Notice.objects.filter(pk__in=some).update(read_at=demo.now)
