from flex.access.roles import MEMBERS, STAFF, SYSTEM, Role
from flex.calendar.rules import quarter_at
from flex.programmes.operations import store_programme
from flex.programmes.rules import Source, Version
from tests.factories.programmes import START, plant
from tests.routes.table import Route
from tests.settlement.pages.test_discrepancies import forfeited

BOTH = (*STAFF, *MEMBERS)
SENDERS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR, Role.SETTLER, Role.DISPATCHER)


def a_version(provider):
    version = Version(Source.PROVIDER, START, quarter_at(START), 60, (1000,))
    return store_programme(asset=plant(provider), version=version, by=SYSTEM)


ROUTES = [
    Route("flex:programmes", BOTH),
    Route("flex:programmes", BOTH, data={"export": "csv"}),
    Route("flex:programme", BOTH, lambda provider: [a_version(provider).pk]),
    Route("flex:programme_upload", SENDERS),
    Route("flex:programme_upload", SENDERS, method="post"),
    # An upload opens for its sender alone: see tests/flex/programmes/test_pages.py.
    Route("flex:programme_preview", SENDERS, lambda provider: [0], status=404),
    Route("settlement:discrepancy", BOTH, lambda provider: [forfeited(provider).pk, "2026-03-16"]),
]
