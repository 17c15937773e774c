from typing import Any

from django.db.models import CharField, IntegerField, OuterRef, QuerySet, Subquery
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from flex.access.roles import Viewer, restrict
from flex.audit.models import AuditEntry
from flex.metering.models import MeterImport
from flex.metering.uploads.models import MeterUpload


def visible_to(user: Viewer) -> QuerySet[MeterUpload]:
    return restrict(MeterUpload.objects.all(), user, provider=None)


def imports_visible_to(user: Viewer) -> QuerySet[Any]:
    """Return the imports, newest first, with the counts from their audit entries."""
    entries = AuditEntry.objects.filter(
        subject_type=MeterImport._meta.label_lower, subject_id=Cast(OuterRef("pk"), CharField())
    )
    counts = {
        name: Subquery(entries.values(count=Cast(KT(f"data__{name}"), IntegerField()))[:1])
        for name in ("new", "corrected", "unchanged")
    }
    imports = restrict(MeterImport.objects.all(), user, provider=None)
    return imports.select_related("user").annotate(**counts).order_by("-pk")
