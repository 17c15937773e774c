"""The pages of those who have no role: visitors, newcomers and applicants."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.forms.models import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from flex.access.guards import public, signed_in
from flex.access.people import address_of, name_of
from flex.access.queries import open_invitations
from flex.access.roles import access_of
from flex.calendar.rules import day_at
from flex.parameters.queries import parameters
from flex.privacy.queries import is_restricted
from flex.providers import applications, queries
from flex.providers.forms import CONTACT_FIELDS, AnswerForm, ApplicationForm
from flex.providers.models import Provider
from flex.terms import queries as terms
from flex.web.forms import posted, refusals_announced, refusals_shown_on


@public
@require_safe
def landing(request: HttpRequest) -> HttpResponse:
    today, values = day_at(timezone.now()), parameters()
    market = values.market_on(today)
    notices = {
        "Dynamic": market.dynamic_notice_minutes,
        "Secure": market.secure_notice_minutes,
        "Sustain": market.sustain_notice_minutes,
        "Restore": market.restore_notice_minutes,
    }
    context = {
        "title": _("Local flexibility market"),
        "market": market,
        "settlement": values.settlement_on(today),
        "products": [(name, *divmod(minutes, 60)) for name, minutes in notices.items()],
    }
    return render(request, "flex/providers/landing.html", context)


def welcome(request: HttpRequest) -> HttpResponse:
    """The home page of a user with no role, which says what comes next."""
    now, user = timezone.now(), request.user
    application = queries.latest_application(user)
    questions = application.application_questions.all() if application else []
    context = {
        "title": _("Welcome"),
        "application": application,
        "has_question": any(question.answered_at is None for question in questions),
        "is_invited": open_invitations(now).filter(email=address_of(user)).exists(),
        "restricted": is_restricted(user),
        "market": parameters().market_on(day_at(now)),
    }
    return render(request, "flex/providers/welcome.html", context)


@signed_in
def apply(request: HttpRequest) -> HttpResponse:
    now, user = timezone.now(), request.user
    if access_of(user).roles:
        raise PermissionDenied
    earlier = queries.latest_application(user)
    if earlier and earlier.status == Provider.Status.APPLIED:
        return redirect("flex:application")
    initial = {"contact_email": address_of(user), "contact_name": name_of(user)}
    if earlier and earlier.status in (Provider.Status.REJECTED, Provider.Status.WITHDRAWN):
        initial = model_to_dict(earlier, ["name", "nif", "kind", *CONTACT_FIELDS])
    form = ApplicationForm(posted(request), initial=initial, terms=terms.in_force(day_at(now)))
    if form.is_valid():
        with refusals_shown_on(form):
            applications.apply(**form.application(), now=now, by=user)
            messages.success(request, _("Your application was sent."))
            return redirect("flex:home")
    context = {"title": _("Apply to be a provider"), "form": form}
    return render(request, "flex/providers/apply.html", context)


@signed_in
def application(request: HttpRequest) -> HttpResponse:
    provider = queries.latest_application(request.user)
    # Once approved, the details are the provider's, and its applicant may since have left it.
    if not provider or provider.status in (Provider.Status.APPROVED, Provider.Status.REVOKED):
        return redirect("flex:home")
    thread = []
    for question in provider.application_questions.all():
        is_sent = request.POST.get("question") == str(question.pk)
        form = AnswerForm(request.POST if is_sent else None, auto_id=f"%s_{question.pk}")
        if form.is_valid():
            with refusals_announced(request):
                applications.answer_question(
                    question=question, **form.cleaned_data, now=timezone.now(), by=request.user
                )
                messages.success(request, _("Your answer was sent."))
            return redirect("flex:application")
        is_open = provider.status == Provider.Status.APPLIED and not question.answered_at
        thread.append((question, form if is_open else None))
    context = {"title": _("Your application"), "provider": provider, "thread": thread}
    return render(request, "flex/providers/application.html", context)


@signed_in
@require_POST
def withdraw(request: HttpRequest) -> HttpResponse:
    if provider := queries.latest_application(request.user):
        with refusals_announced(request):
            applications.withdraw_application(
                provider=provider, now=timezone.now(), by=request.user
            )
            messages.success(request, _("Your application was withdrawn."))
    return redirect("flex:home")
