from flex.access.roles import Role
from tests.factories import statements as build
from tests.routes.api_table import ApiRoute
from tests.routes.rows_statements import BOTH, SETTLER, a_line, a_statement, evidence

CLAIMANTS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)


def a_dispute(provider):
    return [build.a_dispute(provider).pk]


ROUTES = [
    ApiRoute("folga_api:statements", "results:read", BOTH, lists=build.a_statement),
    ApiRoute("folga_api:statement", "results:read", BOTH, a_statement),
    ApiRoute("folga_api:statement_lines", "results:read", BOTH, a_statement),
    ApiRoute("folga_api:statement_file", "results:read", BOTH, a_statement),
    ApiRoute("folga_api:statement_evidence", "results:read", BOTH, evidence),
    ApiRoute("folga_api:statement_line", "results:read", BOTH, a_line),
    ApiRoute(
        "folga_api:statement_invoice",
        "invoices:write",
        (*SETTLER, Role.PROVIDER_ADMINISTRATOR),
        a_statement,
        method="put",
        data=lambda _: {"invoice_number": "FT 2026/7"},
    ),
    ApiRoute("folga_api:disputes", "results:read", BOTH, lists=build.a_dispute),
    ApiRoute(
        "folga_api:disputes",
        "disputes:write",
        CLAIMANTS,
        method="post",
        data=lambda provider: {"line": build.a_line(provider).pk, "text": "We delivered more."},
        status=201,
        rival=400,
    ),
    ApiRoute("folga_api:dispute", "results:read", BOTH, a_dispute),
    ApiRoute(
        "folga_api:dispute_messages",
        "disputes:write",
        (*SETTLER, *CLAIMANTS),
        a_dispute,
        method="post",
        data=lambda _: {"text": "See the log."},
        status=201,
    ),
]
