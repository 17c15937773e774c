from django.db.models import Model

from flex.access.roles import Actor, user_id_of
from flex.audit.models import AuditEntry


def audit(code: str, /, *, by: Actor, subject: Model | None = None, **data: object) -> None:
    """Record a change, inside the transaction that makes it."""
    if code.startswith("bid.") and any("price" in name or "total" in name for name in data):
        raise ValueError("Staff read the audit trail, so it must not hold a sealed bid's prices.")
    AuditEntry.objects.create(
        user_id=user_id_of(by),
        code=code,
        subject_type=subject._meta.label_lower if subject else "",
        subject_id=str(subject.pk) if subject else "",
        data=data,
    )
