from flex.access.roles import MEMBERS, STAFF
from tests.routes.table import EVERYONE, Route

ROUTES = [
    Route("settlement:report", (*STAFF, *MEMBERS)),
    Route("settlement:spend", STAFF),
    Route("settlement:zone-totals", EVERYONE),
]
