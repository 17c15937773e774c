from datetime import date, datetime

from django.conf import settings
from django.db.models import F, QuerySet
from django.db.models.functions import TruncDate

from flex.access.roles import Role, Viewer, access_of, restrict
from flex.assets.rights import held_days
from flex.calendar.rules import FIRST_DAY, LISBON, Days, day_at, merged
from flex.languages import nearest_language
from flex.notifications.queries import languages_of, members_of
from flex.providers.models import Provider
from settlement.earnings.months import month_after, month_before
from settlement.statements.kinds import Kind, offered_codes
from settlement.statements.models import Closing, EvidenceFile, Line, Statement
from settlement.statements.rules import Identity, Item, Part


def visible_to(user: Viewer) -> QuerySet[Statement]:
    """Return statements. Drafts are for staff alone."""
    rows = restrict(Statement.objects.all(), user, provider="provider")
    return rows if access_of(user).is_staff else rows.exclude(issued_at=None)


def issued_visible_to(user: Viewer) -> QuerySet[Statement]:
    return visible_to(user).exclude(issued_at=None).select_related("invoicing")


def lines_visible_to(user: Viewer) -> QuerySet[Line]:
    return Line.objects.filter(statement__in=visible_to(user)).select_related("statement")


def evidence_visible_to(user: Viewer) -> QuerySet[EvidenceFile]:
    return EvidenceFile.objects.filter(statement__in=visible_to(user)).defer("content")


def closings_visible_to(user: Viewer) -> QuerySet[Closing]:
    return restrict(Closing.objects.filter(kind__in=offered_codes()), user, provider=None)


def cpes_barred_from(user: Viewer, file: EvidenceFile) -> list[str]:
    """Return the CPEs whose readings in the zip lie outside the reader's confirmed rights."""
    if access_of(user).is_staff:
        return []
    held = held_days(file.statement.provider_id, file.days_shown)
    shown = {cpe: Days(*map(date.fromisoformat, span)) for cpe, span in file.days_shown.items()}
    return sorted(
        cpe
        for cpe, days in shown.items()
        if not any(right & days == days for right in merged(held[cpe]))
    )


def month_to_close(kind: Kind, now: datetime) -> date | None:
    """Return the next month with results or, for corrections alone, the last that has ended."""
    closed = Closing.objects.filter(kind=kind.code).exclude(approved_at=None)
    last = closed.order_by("month").last()
    since = month_after(last.month) if last else FIRST_DAY
    ended = month_before(day_at(now).replace(day=1))
    first = kind.first_day_with_results(since)
    month = min(first.replace(day=1), ended) if first else ended
    return month if month >= since and (last or (first and first < month_after(ended))) else None


def draft_of(kind: Kind) -> Closing | None:
    return Closing.objects.filter(kind=kind.code, approved_at=None).first()


def stating_lines(kind: str) -> QuerySet[Line]:
    """Return the issued lines that state an amount, oldest first."""
    issued = Line.objects.filter(statement__kind=kind, statement__issued_at__isnull=False)
    return issued.exclude(part=Part.CARRIED).order_by("statement__month", "position")


def stated_items(kind: Kind, *, since: date = FIRST_DAY) -> dict[Identity, Item]:
    """Return each item as it was last stated."""
    recent = stating_lines(kind.code).filter(month__gte=since)
    lines = recent.annotate(owner=F("statement__provider"), activity=F("statement__activity"))
    items = (line.as_item(line.owner, line.activity) for line in lines.iterator())
    return {item.identity: item for item in items}


def history_of(line: Line) -> QuerySet[Line]:
    """Return every issued line that states the same item, oldest first."""
    statement = line.statement
    same = stating_lines(statement.kind).filter(
        key=line.key, statement__provider=statement.provider_id
    )
    return same.select_related("statement")


def language_of(provider: Provider) -> str:
    """Return the language in which the provider's first administrator reads the portal."""
    administrators = members_of([provider.pk], Role.PROVIDER_ADMINISTRATOR).order_by("pk")
    chosen = languages_of(administrators.values_list("pk", flat=True))
    return nearest_language(chosen[min(chosen)] if chosen else settings.LANGUAGE_CODE)


def needs_second_person() -> bool:
    return bool(getattr(settings, "FOLGA_SECOND_APPROVER", True))


def listed(statements: QuerySet[Statement]) -> QuerySet[Statement]:
    """Add what `StatementTable` shows."""
    issued_on = TruncDate("issued_at", tzinfo=LISBON)
    return statements.select_related("invoicing").annotate(issued_on=issued_on)
