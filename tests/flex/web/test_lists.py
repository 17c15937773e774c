import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import translation
from python_calamine import CalamineWorkbook

from flex.access.roles import SYSTEM, Role
from flex.audit.operations import audit
from flex.metering.models import MeterImport
from flex.web import exports, lists
from flex.web.columns import EurosColumn, KiloColumn

URL = "/readings/imports/"


@pytest.fixture
def staff(client_as):
    return client_as(Role.SETTLER)


def add(*sources, user=None, new=1234):
    for source in sources:
        row = MeterImport.objects.create(source=source, user=user)
        audit("readings.imported", by=SYSTEM, subject=row, new=new, corrected=0, unchanged=0)


def listed(client, **query):
    table = client.get(URL, query).context["table"]
    return [row.record.source for row in table.paginated_rows]


def test_a_list_sorts_and_filters(staff):
    add("b.csv", new=10)
    add("c.xlsx", new=9)
    add("a.csv", new=100)
    assert listed(staff, sort="source") == ["a.csv", "b.csv", "c.xlsx"]
    assert listed(staff, sort="new") == ["c.xlsx", "b.csv", "a.csv"]
    assert listed(staff, sort="-source", source="CSV") == ["b.csv", "a.csv"]


def test_pages_hold_each_row_once_even_when_rows_tie(staff):
    sources = [f"{number}.csv" for number in range(60)]
    add(*sources)
    assert listed(staff, sort="new") + listed(staff, sort="new", page=2) == sources


@pytest.mark.parametrize(
    "query", [{"page": "x"}, {"page": 99}, {"sort": "-"}, {"sort": "user__password"}, {"export": 1}]
)
def test_a_mistyped_address_still_shows_the_list(staff, query):
    add("a.csv")
    assert listed(staff, **query) == ["a.csv"]


def test_a_bad_filter_selects_nothing_and_says_why(staff):
    add("a.csv")
    text = staff.get(URL, {"since": "soon"}).text
    assert "Enter a valid date." in text
    assert 'aria-describedby="id_since_error"' in text
    assert "a.csv" not in text


def test_an_empty_list_says_what_to_do_unless_a_filter_emptied_it(staff):
    assert "Start by uploading a meter file." in staff.get(URL).text
    assert "Nothing matches these filters." in staff.get(URL, {"source": "x"}).text


@pytest.mark.parametrize("query", [{}, {"export": "csv"}])
def test_more_rows_cost_no_more_queries(staff, query):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            staff.get(URL, query)
        return len(captured)

    add("a.csv", user=staff.user)
    few = queries()
    add(*map(str, range(70)), user=staff.user)
    assert queries() == few


def test_an_export_keeps_formulas_as_text_and_numbers_as_numbers(staff):
    add("=1+1")
    line = staff.get(URL, {"export": "csv"}).content.decode("utf-8-sig").splitlines()[1]
    assert line.split(",")[1:] == ["'=1+1", "The operator’s systems", "1234", "0", "0"]
    book = CalamineWorkbook.from_filelike(io.BytesIO(staff.get(URL, {"export": "xlsx"}).content))
    assert book.get_sheet_by_index(0).to_python()[1][1:4:2] == ["=1+1", 1234]


def test_a_portuguese_export_has_semicolons_and_decimal_commas():
    row = [EurosColumn().value(-1250), KiloColumn().value(1500), None, "a.b"]
    with translation.override("pt-pt"):
        content = exports.download([row], name="rows", kind="csv").content
    assert content.decode("utf-8-sig") == "-12,50;1,500;;a.b\r\n"


def test_an_export_holds_every_page_but_is_refused_past_the_limit(staff, monkeypatch):
    add(*map(str, range(55)))
    assert len(staff.get(URL, {"export": "csv"}).content.splitlines()) == 56
    monkeypatch.setattr(lists, "MAX_EXPORTED_ROWS", 54)
    assert "An export holds at most 54 rows." in staff.get(URL, {"export": "csv"}).text
