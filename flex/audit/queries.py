import json

from django.contrib.auth import get_user_model
from django.db.models import Q, QuerySet, TextField
from django.db.models.functions import Cast

from flex.access.roles import Role, Viewer, access_of
from flex.audit.models import AuditEntry
from flex.audit.wording import codes_saying

READERS = (Role.AUDITOR, Role.ADMINISTRATOR)
WORDS_SEARCHED = 8


def visible_to(user: Viewer) -> QuerySet[AuditEntry]:
    entries = AuditEntry.objects.select_related("user").order_by("-pk")
    return entries if access_of(user).has(*READERS) else entries.none()


def by_person(text: str) -> Q:
    return Q(**{f"user__{get_user_model().get_email_field_name()}__icontains": text})


def search(entries: QuerySet[AuditEntry], text: str) -> QuerySet[AuditEntry]:
    """Keep the entries that have every word: in their wording, data, code or person."""
    entries = entries.alias(data_text=Cast("data", TextField()))
    for word in text.split()[:WORDS_SEARCHED]:
        found = Q(code__in=codes_saying(word)) | Q(code__icontains=word) | by_person(word)
        # SQLite keeps accented letters escaped, and then cannot ignore their case.
        cases = {word, word.lower(), word.upper(), word.capitalize()}
        for spelling in {word, *(json.dumps(case)[1:-1] for case in cases)}:
            found |= Q(data_text__icontains=spelling)
        entries = entries.filter(found)
    return entries
