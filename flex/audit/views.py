from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from flex.access.guards import allow
from flex.audit import queries
from flex.audit.tables import EntryFilter, EntryTable
from flex.web.lists import list_page


@allow(*queries.READERS)
@require_safe
def trail(request: HttpRequest) -> HttpResponse:
    return list_page(
        request,
        title=_("Audit trail"),
        lead=_("Who did what, and when. The prices of bids are never recorded here."),
        table=EntryTable,
        filters=EntryFilter(request.GET, queries.visible_to(request.user)),
        empty=_("Nothing has been recorded yet."),
    )
