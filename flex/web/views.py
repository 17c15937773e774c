from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from flex.access.guards import public, signed_in
from flex.access.roles import access_of
from flex.notifications.language import switch_language
from flex.web.navigation import panels_for


@signed_in
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    now = timezone.now()
    context = {
        "now": now,
        "panels": panels_for(request.user, now),
        "has_role": bool(access_of(request.user).roles),
    }
    return render(request, "flex/web/home.html", context)


language = public(require_POST(switch_language))
