from datetime import timedelta

from django.core.files.storage import default_storage
from django.utils import timezone

from flex.uploads.models import FOLDER, Document
from flex.uploads.operations import delete_orphans

GRACE = timedelta(days=7)
"""Far longer than any transaction, and time enough to notice a site on the wrong database."""


def delete_orphaned_files() -> None:
    """Clear up after a crash, or after a command that failed."""
    known = set(Document.objects.values_list("file", flat=True))
    if not known:
        return
    unknown = {f"{FOLDER}/{name}" for name in default_storage.listdir(FOLDER)[1]} - known
    before = timezone.now() - GRACE
    delete_orphans(name for name in unknown if default_storage.get_modified_time(name) < before)
