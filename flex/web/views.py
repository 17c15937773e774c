from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from flex.access.guards import public
from flex.access.roles import access_of
from flex.notifications.language import switch_language
from flex.providers.applicant_views import landing, welcome
from flex.web.navigation import panels_for


@public
@never_cache
@require_safe
def home(request: HttpRequest) -> HttpResponseBase:
    if not request.user.is_authenticated:
        return landing(request)
    if not access_of(request.user).roles:
        return welcome(request)
    now = timezone.now()
    context = {"now": now, "panels": panels_for(request.user, now)}
    return render(request, "flex/web/home.html", context)


language = public(require_POST(switch_language))
