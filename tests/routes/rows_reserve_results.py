from flex.access.roles import MEMBERS, STAFF, SYSTEM, Role
from settlement.reserves.inputs.operations import preview_entries
from tests.factories.reserve_results import NOW, a_unit_day, an_entry
from tests.routes.table import Route

BOTH = (*STAFF, *MEMBERS)
SETTLERS = (Role.SETTLER,)


def a_unit_month(provider):
    result = a_unit_day(provider)
    return [result.unit_id, result.day]


def a_preview(provider):
    entries = [an_entry("loss_factor", None, 0)]
    return [preview_entries(entries, source="a.csv", now=NOW, by=SYSTEM).pk]


ROUTES = [
    Route("settlement:reserve-earnings", BOTH),
    Route("settlement:reserve-unit-month", BOTH, a_unit_month),
    Route("settlement:reserve-day", BOTH, lambda provider: [a_unit_day(provider).pk]),
    Route("settlement:reserve-item", BOTH, lambda one: [a_unit_day(one).pk, "1-imbalance"]),
    Route("settlement:reserve-ledgers", STAFF),
    Route("settlement:reserve-pending", STAFF),
    Route("settlement:reserve-ledger", STAFF, lambda provider: [a_unit_day(provider).day]),
    Route("settlement:reserve-period", STAFF, lambda provider: [a_unit_day(provider).day, 1]),
    Route("settlement:settle-reserves", SETTLERS, method="post", status=302),
    Route("settlement:tso-imports", STAFF),
    Route("settlement:import-tso-values", SETTLERS),
    Route("settlement:tso-import", STAFF, a_preview),
    Route("settlement:confirm-tso-import", SETTLERS, a_preview, method="post", status=302),
]
