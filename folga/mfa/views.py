from typing import Any

from allauth.account.decorators import reauthentication_required
from allauth.mfa.base.views import AuthenticateView, IndexView
from allauth.mfa.totp.views import ActivateTOTPView
from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext

from flex.access.guards import allow
from flex.access.pages import form_page
from flex.access.roles import Role, access_of
from flex.web.forms import posted, refusals_shown_on
from folga.mfa.forms import ResetForm
from folga.mfa.operations import is_required_of, reset_mfa


class _WithStanding:
    request: HttpRequest

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        user = self.request.user
        return super().get_context_data(**context) | {  # type: ignore[misc]
            "is_required": is_required_of(user),
            "may_reset": access_of(user).has(Role.ADMINISTRATOR),
        }


class Index(_WithStanding, IndexView):
    pass


class Activate(_WithStanding, ActivateTOTPView):
    pass


class Authenticate(AuthenticateView):
    def _build_forms(self) -> BaseForm:
        """allauth takes a post with no code for a security key's, which this site has none of."""
        form = self.get_form_class()(user=self.stage.login.user, data=posted(self.request))
        self.auth_form, self.webauthn_form = form, None
        return form


@allow(Role.ADMINISTRATOR)
@reauthentication_required
def reset(request: HttpRequest) -> HttpResponse:
    form = ResetForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            reset_mfa(email=form.cleaned_data["email"], by=request.user)
            messages.success(request, gettext("It was reset, and the person was told."))
            return redirect("mfa_index")
    title = gettext("Reset someone’s verification")
    lead = gettext(
        "For someone who has lost both their app and their recovery codes. "
        "First make sure, in person or by telephone, that the request is theirs."
    )
    return form_page(request, form, title=title, lead=lead, back="mfa_index", button=title)
