import ast
from datetime import UTC, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.audit import wording
from flex.audit.models import AuditEntry
from flex.audit.operations import audit
from tests.conftest import ROOT


def literal_audits():
    """Yield each code that the source spells out, with the names of its data if all are known."""
    for app in ("flex", "baseline", "tenders", "settlement", "folga"):
        for file in (ROOT / app).rglob("*.py"):
            source = file.read_text(encoding="utf-8")
            for call in ast.walk(ast.parse(source if "audit(" in source else "")):
                if isinstance(call, ast.Call) and ast.unparse(call.func) == "audit":
                    code, names = call.args[0], {keyword.arg for keyword in call.keywords}
                    options = [code.body, code.orelse] if isinstance(code, ast.IfExp) else [code]
                    yield from ((o.value, names) for o in options if isinstance(o, ast.Constant))


def test_every_code_has_wording_whose_places_its_data_fills():
    found, templates = list(literal_audits()), wording.templates()
    assert "holiday.added" in dict(found)
    assert {code for code, _ in found} - set(templates) == set()
    unfilled = {
        (code, place)
        for code, names in found
        for place in wording.PLACE.findall(templates[code])
        if None not in names and place not in names
    }
    assert unfilled == set()


@pytest.fixture
def trail(client_as, user_with):
    audit("holiday.added", by=user_with(Role.SETTLER), day="2026-06-24", name="São João")
    audit("parameter.amended", by=SYSTEM, name="minimum_bid_w", day="2027-01-01", value="5000")
    client = client_as(Role.AUDITOR, language="pt-PT")
    return lambda **query: client.get(reverse("flex:audit"), query)


def test_entries_are_worded_and_exported_in_the_readers_language(trail):
    exported = trail(export="csv").text
    assert "24/06/2026 passou a ser feriado: São João" in exported
    assert "«Proposta mínima (W)» passou a 5000 a partir de 01/01/2027" in exported


@pytest.mark.parametrize(
    ("query", "codes"),
    [
        ({"q": "JOÃO feriado"}, ["holiday.added"]),
        ({"q": "joão 5000"}, []),
        ({"q": "passou"}, ["parameter.amended", "holiday.added"]),
        ({"person": "settler"}, ["holiday.added"]),
        ({"code": "parameter.amended"}, ["parameter.amended"]),
        ({"until": "2001-01-01"}, []),
    ],
)
def test_the_trail_is_searched_and_filtered(trail, query, codes):
    assert [row.record.code for row in trail(**query).context["table"].rows] == codes


def test_the_page_makes_no_more_queries_for_more_rows(trail, user_with):
    counts = []
    for _ in range(2):
        with CaptureQueriesContext(connection) as queries:
            trail()
        counts.append(len(queries))
        for _ in range(5):
            audit("demo.created", by=user_with())
    assert counts[0] == counts[1]


def test_an_instant_is_shown_in_lisbon_time_and_missing_data_as_a_dash(db):
    audit("holiday.added", by=SYSTEM, day=datetime(2026, 6, 23, 23, 0, tzinfo=UTC))
    shown = wording.worded(AuditEntry.objects.get())
    assert shown == "24\xa0Jun\xa02026 00:00 was made a holiday: —"


def test_a_bids_price_cannot_be_recorded(db):
    with pytest.raises(ValueError, match="sealed"):
        audit("bid.submitted", by=SYSTEM, utilisation_price="200")
