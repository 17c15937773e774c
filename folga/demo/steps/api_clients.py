"""An API client for each provider, and one for the operator's control system."""

from flex.access.roles import SYSTEM
from flex.api.operations import create_client
from flex.api.scopes import scopes_open_to
from flex.providers.models import Provider
from folga.demo.context import ApiClient, Demo


def build(demo: Demo) -> None:
    for provider in demo.providers.values():
        demo.api_clients.append(_client(demo, "Gestão de energia", provider))
    demo.operator_api_clients.append(_client(demo, "Centro de despacho", None))


def _client(demo: Demo, name: str, provider: Provider | None) -> ApiClient:
    scopes = scopes_open_to(provider=provider is not None)
    client, secret = create_client(
        name=name, provider=provider, scopes=scopes, now=demo.now, by=SYSTEM
    )
    return ApiClient(provider.name if provider else None, client.client_id, secret)
