from flex.access.roles import MEMBERS, STAFF, Role
from tests.routes.table import Route
from tests.settlement.pages.site import battery_call, settle, unit

BOTH = (*STAFF, *MEMBERS)


def settled(provider):
    instruction = battery_call(provider)
    settle()
    return instruction.pk


ROUTES = [
    Route("settlement:earnings", BOTH),
    Route("settlement:unit-month", BOTH, args=lambda provider: [unit(provider).pk, "2026-03"]),
    Route("settlement:payments", BOTH),
    Route("settlement:instruction", BOTH, args=lambda provider: [settled(provider)]),
    Route("settlement:instruction-result", BOTH, args=lambda provider: [settled(provider), 1]),
    Route("settlement:baseline-part", BOTH, args=lambda provider: [settled(provider), 1, 1]),
    Route("settlement:runs", STAFF),
    Route("settlement:run", STAFF, args=lambda provider: [settle().pk]),
    Route("settlement:settle-now", (Role.SETTLER,), method="post", status=302),
    Route("settlement:pending", STAFF),
    Route("settlement:gaps", STAFF),
]
