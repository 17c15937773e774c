from django.db.models import Exists, OuterRef, QuerySet

from flex.access.roles import Viewer, restrict
from settlement.disputes.models import Dispute
from settlement.statements.models import Line
from settlement.statements.queries import history_of, stating_lines


def visible_to(user: Viewer) -> QuerySet[Dispute]:
    rows = Dispute.objects.select_related("line__statement")
    return restrict(rows, user, provider="line__statement__provider")


def awaiting_correction(kind: str) -> QuerySet[Dispute]:
    """Return the upheld disputes whose item has been on no statement since."""
    since = stating_lines(kind).filter(
        key=OuterRef("line__key"),
        statement__provider=OuterRef("line__statement__provider"),
        statement__month__gt=OuterRef("corrects__statement__month"),
    )
    upheld = Dispute.objects.filter(corrects__statement__kind=kind)
    return upheld.exclude(Exists(since)).select_related("line__statement").order_by("pk")


def corrections_of(dispute: Dispute) -> QuerySet[Line]:
    """Return the issued corrections of the line that was contested."""
    return history_of(dispute.line).filter(statement__month__gt=dispute.line.statement.month)
