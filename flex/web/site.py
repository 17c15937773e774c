"""What the frame around every page shows."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.shortcuts import resolve_url

from flex.access.roles import Role, access_of
from flex.audit.models import AuditEntry
from flex.notifications.queries import unread_count
from flex.providers.models import Provider
from flex.web.navigation import menu_for


def frame_for(request: HttpRequest | None) -> dict[str, Any]:
    frame = {
        "operator": getattr(settings, "FOLGA_OPERATOR_NAME", ""),
        "logo": getattr(settings, "FOLGA_OPERATOR_LOGO", ""),
    }
    # The page for a server error has no request, and must not need the database.
    if request is None or not hasattr(request, "user"):
        return frame
    access = access_of(request.user)
    return frame | {
        "menu": menu_for(request),
        "roles": [role.label for role in Role if access.has(role)],
        "provider": access.provider_id and Provider.objects.get(pk=access.provider_id),
        "unread": unread_count(request.user),
        "is_demo": AuditEntry.objects.filter(code="demo.created").exists(),
        "login_url": resolve_url(settings.LOGIN_URL),
        "languages": [("pt-pt", "PT", "Português"), ("en", "EN", "English")],
    }
