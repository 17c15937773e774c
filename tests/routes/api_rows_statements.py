from tests.factories import statements as build
from tests.routes.api_table import ApiRoute
from tests.routes.rows_statements import BOTH, a_statement, evidence

ROUTES = [
    ApiRoute("folga_api:statements", "results:read", BOTH, lists=build.a_statement),
    ApiRoute("folga_api:statement", "results:read", BOTH, a_statement),
    ApiRoute("folga_api:statement_lines", "results:read", BOTH, a_statement),
    ApiRoute("folga_api:statement_file", "results:read", BOTH, a_statement),
    ApiRoute("folga_api:statement_evidence", "results:read", BOTH, evidence),
]
