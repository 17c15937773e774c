from flex.access.roles import Role
from tests.routes.table import Route

MANAGERS = (Role.PROVIDER_ADMINISTRATOR, Role.ADMINISTRATOR)
NEW = {"name": "SCADA", "scopes": ["assets:read"]}

ROUTES = [
    Route("flex:api_clients", MANAGERS),
    Route("flex:api_clients", MANAGERS, data={"export": "csv"}),
    Route("flex:api_client_create", MANAGERS),
    Route("flex:api_client_create", MANAGERS, method="post", data=NEW),
    # No client is open to both roles: tests/flex/api/test_clients.py covers whose it is.
    Route("flex:api_client_revoke", MANAGERS, lambda provider: [0], status=404),
]
