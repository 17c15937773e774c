from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from flex.access import forms, invitations, operations, queries
from flex.access.guards import allow, public
from flex.access.pages import form_page
from flex.access.people import address_of, label_of, name_of
from flex.access.roles import MEMBERS, Role, access_of
from flex.providers.models import Provider
from flex.web.forms import posted, refusals_announced, refusals_shown_on

ADMINISTRATORS = (Role.ADMINISTRATOR, Role.PROVIDER_ADMINISTRATOR)


@allow(*MEMBERS)
@require_safe
def colleagues(request: HttpRequest) -> HttpResponse:
    people = [
        _person(one.user, [one.role], reverse("flex:colleague", args=[one.pk]))
        for one in queries.members_visible_to(request.user)
    ]
    return _team_page(request, _("Colleagues"), people)


@allow(Role.ADMINISTRATOR, Role.AUDITOR)
@require_safe
def staff(request: HttpRequest) -> HttpResponse:
    people = [
        _person(one, _staff_roles(one), reverse("flex:staff-member", args=[one.pk]))
        for one in queries.staff_visible_to(request.user).prefetch_related("folga_roles")
    ]
    return _team_page(request, _("The operator’s staff"), people)


@allow(Role.PROVIDER_ADMINISTRATOR)
def colleague(request: HttpRequest, pk: int) -> HttpResponse:
    member = get_object_or_404(queries.members_visible_to(request.user), pk=pk)
    form = forms.MemberRoleForm(posted(request), initial={"role": member.role})
    if (removes := "remove" in request.POST) or form.is_valid():
        with refusals_announced(request):
            role = None if removes else form.cleaned_data["role"]
            operations.set_member_role(
                member=member, role=role, now=timezone.now(), by=request.user
            )
            return _changed(request, member.user)
    return _person_page(request, member.user, form)


@allow(Role.ADMINISTRATOR)
def staff_member(request: HttpRequest, pk: str) -> HttpResponse:
    # Compared as text, since a host's users may have any kind of key.
    user = next((one for one in queries.staff_visible_to(request.user) if str(one.pk) == pk), None)
    if user is None:
        raise Http404
    form = forms.StaffRolesForm(posted(request), initial={"role": _staff_roles(user)})
    if (removes := "remove" in request.POST) or form.is_valid():
        with refusals_announced(request):
            roles = [] if removes else form.roles()
            operations.set_staff_roles(user=user, roles=roles, now=timezone.now(), by=request.user)
            return _changed(request, user)
    return _person_page(request, user, form)


@allow(*ADMINISTRATORS)
def invite(request: HttpRequest) -> HttpResponse:
    provider = Provider.objects.filter(pk=access_of(request.user).provider_id or 0).first()
    form_class = forms.ColleagueInvitationForm if provider else forms.StaffInvitationForm
    form = form_class(posted(request), initial={"language": get_language()})
    if form.is_valid():
        with refusals_shown_on(form):
            invitations.invite(
                address=form.cleaned_data["address"],
                roles=form.roles(),
                provider=provider,
                language=form.cleaned_data["language"],
                now=timezone.now(),
                by=request.user,
            )
            messages.success(request, _("The invitation was sent."))
            return redirect(_team_route(request))
    return form_page(
        request,
        form,
        title=_("Invite someone"),
        lead=_("The link works once, for %(days)s days, and only for an account with this address.")
        % {"days": invitations.VALID_FOR.days},
        button=_("Send the invitation"),
        back=_team_route(request),
    )


@require_POST
def _revoke(request: HttpRequest, pk: int) -> HttpResponse:
    invitation = get_object_or_404(queries.invitations_visible_to(request.user), pk=pk)
    with refusals_announced(request):
        invitations.revoke_invitation(invitation=invitation, now=timezone.now(), by=request.user)
        messages.success(request, _("The invitation was revoked."))
    return redirect(_team_route(request))


revoke_invitation = allow(Role.PROVIDER_ADMINISTRATOR)(_revoke)
revoke_staff_invitation = allow(Role.ADMINISTRATOR)(_revoke)


@public
@never_cache
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    now, user = timezone.now(), request.user
    if request.method == "POST" and not user.is_authenticated:
        return redirect_to_login(request.path)
    form = forms.JoinForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            invitations.accept_invitation(token=token, now=now, by=user)
            messages.success(request, _("Welcome. Your access is ready."))
            return redirect("flex:home")
    found = queries.open_invitations(now).filter(token_hash=queries.hash_of(token)).first()
    context = {
        "title": _("Invitation"),
        "invitation": found,
        "party": found and invitations.party_of(found),
        "is_theirs": found and user.is_authenticated and address_of(user) == found.email,
        "form": form,
    }
    return render(request, "flex/access/invitation.html", context)


def _staff_roles(user: Any) -> list[str]:
    return [one.role for one in user.folga_roles.all()]


def _person(user: Any, roles: list[str], url: str) -> dict[str, Any]:
    labels = [role.label for role in Role if role in roles]
    return {"address": label_of(user), "name": name_of(user), "roles": labels, "url": url}


def _team_route(request: HttpRequest) -> str:
    return "flex:staff" if access_of(request.user).is_staff else "flex:colleagues"


def _team_page(request: HttpRequest, title: str, people: list[dict[str, Any]]) -> HttpResponse:
    waiting = queries.invitations_visible_to(request.user) & queries.open_invitations(
        timezone.now()
    )
    context = {
        "title": title,
        "people": sorted(people, key=lambda person: person["address"]),
        "invitations": waiting.order_by("email"),
        "may_manage": access_of(request.user).has(*ADMINISTRATORS),
    }
    return render(request, "flex/access/team.html", context)


def _person_page(request: HttpRequest, user: Any, form: Any) -> HttpResponse:
    context = {"title": label_of(user), "form": form, "back": reverse(_team_route(request))}
    return render(request, "flex/access/person.html", context)


def _changed(request: HttpRequest, user: Any) -> HttpResponse:
    messages.success(
        request, _("The access of %(person)s was changed.") % {"person": label_of(user)}
    )
    return redirect("flex:home" if user.pk == request.user.pk else _team_route(request))
