from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied

from flex.access import invitations, operations
from flex.access.models import Invitation, Member
from flex.access.people import CannotJoin
from flex.access.roles import SYSTEM, Role, access_of
from flex.audit.models import AuditEntry
from flex.audit.wording import worded
from flex.providers.models import Provider
from tests.factories.accounts import NOW, an_invitation, mails_to, subjects_to

pytestmark = pytest.mark.django_db
OWNER = Role.PROVIDER_ADMINISTRATOR


def test_a_colleague_is_invited_in_a_chosen_language_and_joins_with_consent(client_as, provider):
    owner, guest = client_as(OWNER), client_as()
    form = {"address": guest.user.email.upper(), "role": "provider_operator", "language": "pt-pt"}
    for _ in range(2):
        owner.post("/invitations/new/", form)
    assert subjects_to(guest.user.email) == ["Convite para o mercado local de flexibilidade"]
    link = mails_to(guest.user.email).get().url
    assert link.split("/")[2] not in str(Invitation.objects.values().get())
    guest.post(link)
    assert not Member.objects.filter(user=guest.user).exists()
    guest.post(link, {"consents": "on"})
    access = access_of(guest.user)
    assert (access.roles, access.provider_id) == ({Role.PROVIDER_OPERATOR}, provider.pk)
    assert "was used, revoked or has expired" in guest.get(link).text


def test_an_invitation_serves_only_its_address_and_only_for_a_week(user_with, provider):
    guest = user_with()
    token = an_invitation(provider, guest.email, now=NOW)
    with pytest.raises(invitations.InvitationUnusable, match="another e-mail"):
        invitations.accept_invitation(token=token, now=NOW, by=user_with())
    with pytest.raises(invitations.InvitationUnusable, match="expired"):
        invitations.accept_invitation(token=token, now=NOW + timedelta(days=7), by=guest)


def test_a_provider_gives_no_staff_role_and_invites_to_no_other_provider(user_with, provider):
    owner = user_with(OWNER)
    with pytest.raises(operations.InvalidRoles):
        an_invitation(provider, roles=[Role.REVIEWER], by=owner)
    with pytest.raises(PermissionDenied):
        an_invitation(None, roles=[Role.REVIEWER], by=owner)
    with pytest.raises(PermissionDenied):
        an_invitation(Provider.objects.create(name="Rival"), by=owner)


def test_one_account_cannot_act_for_both_sides(user_with, provider):
    member, settler = user_with(OWNER), user_with(Role.SETTLER)
    to_staff = an_invitation(None, member.email, roles=[Role.REVIEWER], now=NOW)
    to_provider = an_invitation(provider, settler.email, now=NOW)
    for token, user in [(to_staff, member), (to_provider, settler)]:
        with pytest.raises(CannotJoin):
            invitations.accept_invitation(token=token, now=NOW, by=user)


def test_the_invitations_of_a_day_are_limited(provider, monkeypatch):
    monkeypatch.setattr(invitations, "MOST_IN_A_DAY", 1)
    an_invitation(provider)
    with pytest.raises(invitations.CannotInvite, match="At most 1"):
        an_invitation(provider, "another@example.org")


def test_a_removed_administrator_loses_access_and_their_invitations(client_as, provider):
    owner, leaver = client_as(OWNER), client_as(OWNER)
    an_invitation(provider, by=leaver.user)
    owner.post(f"/colleagues/{leaver.user.folga_member.pk}/", {"remove": "yes"})
    assert leaver.get("/colleagues/").status_code == 403
    assert Invitation.objects.get().closed_at


def test_the_last_administrator_of_either_side_stays(user_with, api_as, provider):
    owner, administrator = user_with(OWNER), user_with(Role.ADMINISTRATOR)
    api_as(provider), api_as(None)
    with pytest.raises(operations.LastAdministrator):
        operations.set_member_role(member=owner.folga_member, role=None, now=NOW, by=owner)
    with pytest.raises(operations.LastAdministrator):
        operations.set_staff_roles(user=administrator, roles=[Role.AUDITOR], now=NOW, by=SYSTEM)


def test_staff_roles_are_replaced_and_audited_in_words(client_as, user_with):
    person, roles = user_with(Role.AUDITOR), [Role.REVIEWER, Role.SETTLER]
    client_as(Role.ADMINISTRATOR).post(f"/staff/{person.pk}/", {"role": roles})
    assert access_of(person).roles == set(roles)
    entry = AuditEntry.objects.get(code="access.roles_set")
    assert worded(entry).endswith("Reviewer, Settlement officer")


def test_api_clients_are_not_listed_as_people(client_as, api_as, provider):
    api_as(provider), api_as(None)
    for role, url in [(OWNER, "/colleagues/"), (Role.ADMINISTRATOR, "/staff/")]:
        assert len(client_as(role).get(url).context["people"]) == 1
