from flex.access.roles import MEMBERS, STAFF, Role
from tests.factories import statements as build
from tests.routes.table import Route

BOTH = (*STAFF, *MEMBERS)
SETTLER = (Role.SETTLER,)
ACTS = {"method": "post", "status": 302}


def a_statement(provider):
    return [build.a_statement(provider).pk]


def a_line(provider):
    return [build.a_line(provider).pk]


def evidence(provider):
    return [build.a_statement(provider).evidence.get().pk]


def a_result(provider):
    instruction = build.called(build.batteries(provider, 2))
    build.settle()
    return [instruction.results.get().pk]


def a_draft(provider):
    a_result(provider)
    return [build.prepare().pk]


ROUTES = [
    Route("settlement:closing", STAFF),
    Route("settlement:resolve-many", SETTLER, method="post"),
    Route("settlement:resolve", SETTLER, a_result),
    Route("settlement:prepare-month", SETTLER, lambda _: ["flexibility", "2026-03"], **ACTS),
    Route("settlement:closed-month", STAFF, a_draft),
    Route("settlement:approve-month", SETTLER, a_draft, **ACTS),
    Route("settlement:discard-month", SETTLER, a_draft, **ACTS),
    Route("settlement:reserve-notes", STAFF),
    Route("settlement:statements", BOTH),
    Route("settlement:statement", BOTH, a_statement),
    Route("settlement:statement-invoice", (*SETTLER, Role.PROVIDER_ADMINISTRATOR), a_statement),
    Route("settlement:statement-line", BOTH, a_line),
    Route("settlement:statement-evidence", BOTH, evidence),
    Route("settlement:disputes", BOTH),
    Route("settlement:dispute", BOTH, lambda provider: [build.a_dispute(provider).pk]),
    Route("settlement:contest", (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR), a_line),
]
