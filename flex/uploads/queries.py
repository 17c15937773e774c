from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from flex.uploads.models import Document


def visible_to(user: Viewer) -> QuerySet[Document]:
    return restrict(Document.objects.all(), user, provider="provider")
