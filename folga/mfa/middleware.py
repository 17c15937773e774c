from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from folga.mfa.operations import PROVEN, app_of, is_required_of

_ON_THE_WAY = {
    "account_login",
    "account_logout",
    "account_reauthenticate",
    "mfa_activate_totp",
    "mfa_authenticate",
    "mfa_reauthenticate",
    "flex:language",
}


class StaffMfaMiddleware(MiddlewareMixin):
    """Opens nothing to a member of staff until this very session has shown a code."""

    def process_view(self, request: Any, *_: object) -> HttpResponse | None:
        if request.resolver_match.view_name in _ON_THE_WAY or not is_required_of(request.user):
            return None
        if (app := app_of(request.user)) is None:
            return redirect("mfa_activate_totp")
        if request.session.get(PROVEN) != app:
            return redirect_to_login(request.get_full_path(), "mfa_reauthenticate")
        return None
