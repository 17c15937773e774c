from flex.access.roles import STAFF, Role
from tests.factories.reserve_results import a_unit_day, ledger_of
from tests.routes.api_rows_base import BOTH, id_of
from tests.routes.api_table import ApiRoute


def a_ledger(provider):
    return ledger_of(a_unit_day(provider).day)


ROUTES = [
    ApiRoute(
        "folga_api:reserve_earnings", "reserves:read", BOTH, data=lambda _: {"month": "2025-06"}
    ),
    ApiRoute("folga_api:reserve_results", "reserves:read", BOTH, lists=a_unit_day),
    ApiRoute("folga_api:reserve_result", "reserves:read", BOTH, id_of(a_unit_day)),
    ApiRoute("folga_api:reserve_ledgers", "reserves:read", STAFF),
    ApiRoute("folga_api:reserve_ledger", "reserves:read", STAFF, id_of(a_ledger)),
    ApiRoute(
        "folga_api:tso_values",
        "reserves:report",
        (Role.SETTLER,),
        method="post",
        data=lambda _: {"values": [{"kind": "loss_factor", "day": "2025-06-02", "value": "0.05"}]},
        status=201,
    ),
]
