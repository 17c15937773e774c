"""Learning which language a person reads, for their e-mails."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.views.i18n import set_language

from flex.notifications.operations import remember_language


def switch_language(request: HttpRequest) -> HttpResponse:
    response = set_language(request)
    code = request.POST.get("language", "")
    if request.user.is_authenticated and code in dict(settings.LANGUAGES):
        remember_language(request.user, code)
    return response


def note_first_language(request: HttpRequest | None, user: Any, **signal: Any) -> None:
    if code := getattr(request, "LANGUAGE_CODE", ""):
        remember_language(user, code, replace=False)
