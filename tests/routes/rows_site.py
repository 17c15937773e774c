from tests.routes.table import EVERYONE, SIGNED_IN, Route

ROUTES = [
    Route("flex:home", EVERYONE),
    Route("flex:language", EVERYONE, method="post", data={"language": "en"}, status=302),
    Route("account_change_password", SIGNED_IN),
]
