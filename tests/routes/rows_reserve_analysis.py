from flex.access.roles import MEMBERS, STAFF, Role
from tests.factories.analysis import imported
from tests.routes.table import Route

BOTH = (*STAFF, *MEMBERS)
IMPORTERS = (Role.DISPATCHER, Role.SETTLER, Role.ADMINISTRATOR)


def a_file(provider):
    return [imported().pk]


ROUTES = [
    Route("tenders:analyser", BOTH),
    Route("tenders:analysis", BOTH, lambda provider: ["market"], common=True),
    Route("tenders:analysis-files", STAFF),
    Route("tenders:analysis-file", STAFF, a_file),
    Route("tenders:import-analysis-file", IMPORTERS),
    Route("tenders:import-analysis-file", IMPORTERS, method="post"),
    *(
        Route(f"tenders:{step}-analysis-file", IMPORTERS, a_file, method="post", status=302)
        for step in ("store", "publish", "remove")
    ),
]
