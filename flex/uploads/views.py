from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF
from flex.uploads.queries import visible_to


@allow(*STAFF, *MEMBERS)
@require_safe
def document(request: HttpRequest, pk: int) -> FileResponse:
    found = get_object_or_404(visible_to(request.user), pk=pk)
    return FileResponse(
        found.file.open("rb"),
        as_attachment=True,
        filename=found.name,
        content_type="application/octet-stream",
        headers={"X-Content-Type-Options": "nosniff", "Content-Security-Policy": "sandbox"},
    )
