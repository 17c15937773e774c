from collections.abc import Collection
from datetime import datetime

from django.contrib.auth import get_user_model
from django.contrib.auth.base_user import AbstractBaseUser
from django.db import transaction
from django.utils.crypto import get_random_string
from django.utils.text import slugify
from oauth2_provider.models import get_application_model

from flex.access.models import Member, StaffRole
from flex.access.roles import Actor, Role, require
from flex.api.models import ApiClient
from flex.api.scopes import Scope, roles_for, scopes_open_to
from flex.audit.operations import audit
from flex.errors import Refusal, gettext_noop
from flex.providers.models import Provider

MOST_CLIENTS = 50


class UnfitScopes(Refusal):
    pass


class TooManyClients(Refusal):
    pass


@transaction.atomic
def create_client(
    *, name: str, provider: Provider | None, scopes: Collection[Scope], now: datetime, by: Actor
) -> tuple[ApiClient, str]:
    """Return a new client of a provider or of the operator, and its secret, which is not kept."""
    _require_manager(by, provider.pk if provider else None)
    open_scopes = scopes_open_to(provider=provider is not None)
    if not scopes or not set(scopes) <= set(open_scopes):
        raise UnfitScopes(gettext_noop("Choose one or more of the permissions on offer."))
    if ApiClient.objects.filter(provider=provider, revoked_at=None).count() >= MOST_CLIENTS:
        template = gettext_noop("There are already %(limit)s active clients. Revoke one first.")
        raise TooManyClients(template, limit=MOST_CLIENTS)
    client_id, secret = get_random_string(32), get_random_string(48)
    user = _service_user(f"api-{slugify(name)[:40]}-{client_id[:8].lower()}")
    _grant(user, provider, roles_for(scopes, provider=provider is not None))
    _register_application(name, client_id, secret, user)
    client = ApiClient.objects.create(
        client_id=client_id,
        name=name,
        provider=provider,
        user_id=user.pk,
        scopes=[scope.value for scope in open_scopes if scope in scopes],
        created_at=now,
    )
    audit("api_client.created", by=by, subject=client, name=name, scopes=" ".join(client.scopes))
    return client, secret


@transaction.atomic
def revoke_client(*, client: ApiClient, now: datetime, by: Actor) -> None:
    """End a client's secret, its tokens and its roles. What it did stays on record."""
    _require_manager(by, client.provider_id)
    if not ApiClient.objects.filter(pk=client.pk, revoked_at=None).update(revoked_at=now):
        return
    get_application_model().objects.filter(client_id=client.client_id).delete()
    Member.objects.filter(user=client.user_id).delete()
    StaffRole.objects.filter(user=client.user_id).delete()
    audit("api_client.revoked", by=by, subject=client, name=client.name)


def _require_manager(by: Actor, provider_id: int | None) -> None:
    role = Role.ADMINISTRATOR if provider_id is None else Role.PROVIDER_ADMINISTRATOR
    require(by, role, provider_id=provider_id)


def _service_user(username: str) -> AbstractBaseUser:
    """Make a user without a password, and without an address unless the user model needs one."""
    model = get_user_model()
    values = {model.USERNAME_FIELD: username}
    for field in model._meta.concrete_fields:
        if field.name == model.get_email_field_name() and field.unique:
            values[field.name] = f"{username}@clients.invalid"
    user = model(**values)
    user.set_unusable_password()
    user.save()
    return user


def _grant(user: AbstractBaseUser, provider: Provider | None, roles: set[Role]) -> None:
    for role in roles:
        if provider:
            Member.objects.create(user_id=user.pk, provider=provider, role=role)
        else:
            StaffRole.objects.create(user_id=user.pk, role=role)


def _register_application(name: str, client_id: str, secret: str, user: AbstractBaseUser) -> None:
    model = get_application_model()
    model.objects.create(
        name=name,
        client_id=client_id,
        client_secret=secret,
        hash_client_secret=True,
        user=user,
        client_type=model.CLIENT_CONFIDENTIAL,
        authorization_grant_type=model.GRANT_CLIENT_CREDENTIALS,
    )
