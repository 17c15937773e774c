"""`pytest -p tests.database_only` keeps the tests that are worth repeating on another database."""

import pytest

FIXTURES = {"db", "transactional_db", "live_server"}
ELSEWHERE = (
    "tests/browser/",
    "tests/api/test_guide.py",
    "tests/api/test_schemathesis.py",
    "tests/folga/test_demo.py::TestOnAnyDay",
    "tests/routes/test_api_routes.py",
    "tests/routes/test_query_counts.py",
    "tests/settlement/cases/test_loading.py::test_a_reference_case",
    "tests/settlement/evidence/test_export.py::test_each_unit_of_a_reference_case",
)
"""Slow, and with no query that other tests lack."""


def uses_database(item):
    marked = item.get_closest_marker("django_db") or FIXTURES.intersection(item.fixturenames)
    return bool(marked) and not item.nodeid.startswith(ELSEWHERE)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    config.hook.pytest_deselected(items=[item for item in items if not uses_database(item)])
    items[:] = filter(uses_database, items)
