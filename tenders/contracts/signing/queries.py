from django.db.models import QuerySet

from flex.access.roles import Viewer
from tenders.contracts.queries import visible_to
from tenders.contracts.signing.models import Draft, DraftQuestion, SignedCopy


def drafts_visible_to(user: Viewer) -> QuerySet[Draft]:
    return Draft.objects.filter(contract__in=visible_to(user))


def questions_visible_to(user: Viewer) -> QuerySet[DraftQuestion]:
    return DraftQuestion.objects.filter(draft__contract__in=visible_to(user))


def copies_visible_to(user: Viewer) -> QuerySet[SignedCopy]:
    return SignedCopy.objects.filter(draft__contract__in=visible_to(user))
