from django.test import Client
from django.utils import timezone

from flex.access.models import MEMBERS, Member, StaffRole
from flex.access.roles import SYSTEM
from flex.api.operations import create_client
from flex.api.scopes import scopes_open_to


class JsonClient(Client):
    """Posts JSON unless given another `content_type`."""

    def post(self, path, data=None, content_type="application/json", **options):
        return super().post(path, data, content_type, **options)

    def put(self, path, data="", content_type="application/json", **options):
        return super().put(path, data, content_type, **options)

    def patch(self, path, data="", content_type="application/json", **options):
        return super().patch(path, data, content_type, **options)


def credentials(provider, scopes=None):
    """Create a provider's client, or the operator's, and return it with its token form."""
    scopes = scopes or scopes_open_to(provider=provider is not None)
    client, secret = create_client(
        name="SCADA", provider=provider, scopes=scopes, now=timezone.now(), by=SYSTEM
    )
    form = {"client_id": client.client_id, "client_secret": secret}
    return client, {"grant_type": "client_credentials", **form}


def with_token(api_client, form):
    token = Client().post("/oauth/token/", form).json()["access_token"]
    client = JsonClient(headers={"Authorization": f"Bearer {token}"})
    client.api_client, client.user, client.token = api_client, api_client.user, token
    return client


def client_in_role(role, provider, scopes):
    """Return a client with exactly this role and these scopes, even if they do not go together."""
    api_client, form = credentials(provider if role in MEMBERS else None)
    api_client.scopes = list(scopes)
    api_client.save()
    Member.objects.filter(user=api_client.user).update(role=role)
    StaffRole.objects.filter(user=api_client.user).delete()
    if role not in MEMBERS:
        StaffRole.objects.create(user=api_client.user, role=role)
    return with_token(api_client, form)
