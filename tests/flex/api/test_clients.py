import pytest
from django.contrib.auth import get_user_model
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone
from oauth2_provider.models import AccessToken

from flex.access.models import Member
from flex.access.roles import SYSTEM, Role, access_of
from flex.api.models import ApiClient
from flex.api.operations import UnfitScopes, create_client, revoke_client
from flex.api.queries import people
from flex.api.scopes import Scope
from flex.audit.models import AuditEntry
from flex.providers.models import Provider
from tests.factories.api import credentials, with_token


def test_an_administrator_creates_a_client_and_sees_its_secret_once(client_as, provider):
    portal = client_as(Role.PROVIDER_ADMINISTRATOR)
    page = portal.post(reverse("flex:api_client_create"), {"name": "EMS", "scopes": "assets:read"})
    api_client, secret = ApiClient.objects.get(provider=provider), page.context["secret"]
    form = {"grant_type": "client_credentials", "client_id": api_client.client_id}
    caller = with_token(api_client, form | {"client_secret": secret})
    assert caller.get("/api/v1/assets/").status_code == 200
    assert secret in page.text
    assert "no-store" in page["Cache-Control"]
    assert secret not in portal.get(reverse("flex:api_clients")).text
    assert secret not in str(list(AuditEntry.objects.values()))


def test_revoking_ends_the_secret_and_every_token(client, client_as, provider):
    api_client, form = credentials(provider)
    caller = with_token(api_client, form)
    portal = client_as(Role.PROVIDER_ADMINISTRATOR)
    for _ in range(2):
        portal.post(reverse("flex:api_client_revoke", args=[api_client.pk]))
    assert caller.get("/api/v1/assets/").status_code == 401
    assert client.post("/oauth/token/", form).status_code == 401
    assert not AccessToken.objects.exists()
    assert AuditEntry.objects.filter(code="api_client.revoked").count() == 1
    assert "Revoked on" in portal.get(reverse("flex:api_clients")).text


def test_each_owner_sees_and_revokes_only_its_own(client_as, provider):
    rival = Provider.objects.create(name="Rival")
    owners = {None: Role.ADMINISTRATOR} | dict.fromkeys(
        (provider, rival), Role.PROVIDER_ADMINISTRATOR
    )
    clients = {owner: credentials(owner)[0] for owner in owners}
    for manager, role in owners.items():
        portal = client_as(role, manager)
        listed = portal.get(reverse("flex:api_clients")).text
        for owner, api_client in clients.items():
            page = portal.get(reverse("flex:api_client_revoke", args=[api_client.pk]))
            assert page.status_code == (200 if owner == manager else 404)
            assert (api_client.client_id in listed) is (owner == manager)
            if owner != manager:
                with pytest.raises(PermissionDenied):
                    revoke_client(client=api_client, now=timezone.now(), by=portal.user)


@pytest.mark.parametrize("scopes", [[], [Scope.READINGS_WRITE], [Scope.INSTRUCTIONS_WRITE]])
def test_a_provider_cannot_have_the_operators_scopes(provider, scopes):
    with pytest.raises(UnfitScopes):
        create_client(name="EMS", provider=provider, scopes=scopes, now=timezone.now(), by=SYSTEM)


@pytest.mark.parametrize(
    ("of_provider", "scopes", "roles"),
    [
        (True, [Scope.ASSETS_READ], {Role.PROVIDER_VIEWER}),
        (True, [Scope.ASSETS_READ, Scope.PROGRAMMES_WRITE], {Role.PROVIDER_OPERATOR}),
        (False, [Scope.RESULTS_READ, Scope.INSTRUCTIONS_WRITE], {Role.AUDITOR, Role.DISPATCHER}),
    ],
)
def test_a_client_gets_the_least_roles_for_its_scopes(provider, of_provider, scopes, roles):
    api_client, _ = credentials(provider if of_provider else None, scopes)
    assert access_of(api_client.user).roles == roles


def test_a_service_user_is_no_person_and_cannot_sign_in(provider, user_with):
    person, service = user_with(Role.PROVIDER_VIEWER), credentials(provider)[0].user
    assert (service.has_usable_password(), service.email) == (False, "")
    assert list(people(get_user_model().objects.all())) == [person]
    assert [member.user for member in people(Member.objects.all(), user="user")] == [person]
