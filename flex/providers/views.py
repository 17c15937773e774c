from typing import Any

from django.contrib import messages
from django.db.models import Case, F, When
from django.forms.models import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from flex.access.guards import allow
from flex.access.pages import form_page
from flex.access.people import label_of
from flex.access.queries import members_visible_to
from flex.access.roles import MEMBERS, STAFF, Role, access_of
from flex.calendar.rules import day_at
from flex.providers import forms, operations, queries, review
from flex.providers.models import Provider
from flex.providers.tables import ProviderFilter, ProviderTable
from flex.terms import queries as terms
from flex.web.forms import posted, refusals_shown_on
from flex.web.lists import list_page

DECISIONS: dict[str, Any] = {
    "approve": review.approve,
    "reject": review.reject,
    "revoke": review.revoke,
    "reinstate": review.reinstate,
}


@allow(*STAFF)
@require_safe
def providers(request: HttpRequest) -> HttpResponse:
    due = Case(When(status=Provider.Status.APPLIED, then="decision_due"))
    rows = queries.visible_to(request.user).annotate(due=due)
    return list_page(
        request,
        title=_("Providers"),
        table=ProviderTable,
        filters=ProviderFilter(request.GET, rows.order_by(F("due").asc(nulls_last=True), "name")),
        empty=_("Nobody has applied yet. Applications arrive through the public page."),
    )


@allow(*STAFF)
@require_safe
def provider(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, _found(request, pk))


@allow(*MEMBERS)
@require_safe
def own_provider(request: HttpRequest) -> HttpResponse:
    return _page(request, queries.visible_to(request.user).get())


@allow(Role.REVIEWER)
@require_POST
def ask(request: HttpRequest, pk: int) -> HttpResponse:
    found, form = _found(request, pk), forms.QuestionForm(request.POST)
    if form.is_valid():
        with refusals_shown_on(form):
            review.ask_question(
                provider=found, **form.cleaned_data, now=timezone.now(), by=request.user
            )
            messages.success(request, _("The question was sent to the applicant."))
            return redirect("flex:provider", pk)
    return _page(request, found, question_form=form)


@allow(Role.REVIEWER)
@require_POST
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    found, form = _found(request, pk), forms.DecisionForm(request.POST)
    if form.is_valid() and (decision := DECISIONS.get(request.POST.get("decision", ""))):
        with refusals_shown_on(form):
            decision(provider=found, **form.cleaned_data, now=timezone.now(), by=request.user)
            messages.success(request, _("The decision was recorded, and the provider was told."))
            return redirect("flex:provider", pk)
    return _page(request, found, decision_form=form)


@allow(Role.REVIEWER, Role.PROVIDER_ADMINISTRATOR)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    found, is_staff = _found(request, pk), access_of(request.user).is_staff
    form_class = forms.DetailsForm if is_staff else forms.ContactForm
    form = form_class(posted(request), initial=model_to_dict(found))
    back = reverse("flex:provider", args=[pk]) if is_staff else reverse("flex:own-provider")
    if form.is_valid():
        operations.update_contact(provider=found, contact=form.contact(), by=request.user)
        if is_staff:
            operations.rename(provider=found, name=form.cleaned_data["name"], by=request.user)
        messages.success(request, _("The details were saved."))
        return redirect(back)
    lead = found.name if is_staff else _("To change the legal name, ask the operator.")
    return form_page(request, form, title=_("Change the details"), lead=lead, back=back)


@allow(*operations.VAT_SETTERS)
def vat(request: HttpRequest, pk: int) -> HttpResponse:
    found = _found(request, pk)
    form = forms.VatForm(posted(request), initial={"applies_from": day_at(timezone.now())})
    back = reverse("flex:provider", args=[pk])
    if form.is_valid():
        with refusals_shown_on(form):
            operations.set_vat_rate(provider=found, **form.cleaned_data, by=request.user)
            messages.success(request, _("The VAT rate was saved."))
            return redirect(back)
    return form_page(request, form, title=_("Set the VAT rate"), lead=found.name, back=back)


def _found(request: HttpRequest, pk: int) -> Provider:
    return get_object_or_404(queries.visible_to(request.user), pk=pk)


def _page(request: HttpRequest, provider: Provider, **bound: Any) -> HttpResponse:
    access, today = access_of(request.user), day_at(timezone.now())
    context = {
        "title": provider.name,
        "provider": provider,
        "is_staff": access.is_staff,
        "may_edit": access.has(Role.REVIEWER, Role.PROVIDER_ADMINISTRATOR),
        "may_set_vat": access.has(*operations.VAT_SETTERS),
        "vat_percent": queries.vat_percent_of(provider, today),
        "unaccepted": terms.overdue_for(provider, today),
        "acceptances": provider.acceptances.select_related("version").defer(
            "version__text_pt", "version__text_en"
        ),
    }
    if access.is_staff:
        members = members_visible_to(request.user).filter(provider=provider).order_by("pk")
        reviews, status = access.has(Role.REVIEWER), provider.status
        is_closed = status in (Provider.Status.REJECTED, Provider.Status.WITHDRAWN)
        context |= {
            # A form that came too late still shows, with its refusal and what was typed.
            "may_ask": "question_form" in bound or (reviews and status == Provider.Status.APPLIED),
            "may_decide": "decision_form" in bound or (reviews and not is_closed),
            "working_days_left": queries.working_days_left(provider, today),
            "applicant": provider.applicant and label_of(provider.applicant),
            "members": [(label_of(one.user), one.get_role_display()) for one in members],
            "sharing_nif": queries.sharing_nif(provider),
            "thread": [(question, None) for question in provider.application_questions.all()],
            "question_form": forms.QuestionForm(),
            "decision_form": forms.DecisionForm(),
        }
    return render(request, "flex/providers/provider.html", context | bound)
