"""The pages for parameters and holidays."""

from datetime import UTC, date, datetime

import pytest
from django.urls import reverse

from flex.access.roles import Role
from flex.audit.models import AuditEntry
from flex.calendar.models import ExtraHoliday
from flex.calendar.queries import calendar
from flex.changes.models import InputChange
from flex.parameters import history
from flex.parameters.names import NAMES
from flex.parameters.queries import parameters
from flex.parameters.rules import DEFINITIONS


@pytest.fixture
def administrator(client_as, time_machine):
    time_machine.move_to(datetime(2026, 6, 9, 23, 30, tzinfo=UTC))  # 10 June in Lisbon.
    return client_as(Role.ADMINISTRATOR)


def amend(client, value, day, **others):
    data = {"value": value, "day": day, "reason": "Decisão <ERSE>", **others}
    return client.post(reverse("flex:parameter", args=["lower_band_percent"]), data)


def test_every_parameter_has_a_readable_name():
    assert list(NAMES) == list(DEFINITIONS)


def test_an_amendment_holds_from_its_day_and_is_public(administrator, client):
    for _ in range(2):
        amend(administrator, "70", "2026-07-01")
    days = (date(2026, 6, 30), date(2026, 7, 1))
    assert [parameters().settlement_on(day).lower_band_percent for day in days] == [60, 70]
    page = client.get(reverse("flex:amendments")).text
    assert page.count("Decisão &lt;ERSE&gt;") == 1
    assert administrator.user.email not in page


def test_the_history_tells_what_each_amendment_replaced(administrator):
    for value, day in (("80", "2026-08-01"), ("7", "2026-07-01"), ("70", "2026-07-01")):
        amend(administrator, value, day)
    found = [(one.former, one.value, one.replaced) for one in history.changes()]
    assert found == [(70, 80, False), (60, 70, False), (60, 7, True)]
    standing = history.standings(date(2026, 7, 31))[0]
    assert (standing.value, standing.since, standing.coming.value) == (70, date(2026, 7, 1), 80)


@pytest.mark.parametrize(
    ("value", "day", "others", "field"),
    [
        ("101", "2026-07-01", {}, "value"),
        ("10.000", "2026-07-01", {}, "value"),
        ("NaN", "2026-07-01", {}, "value"),
        ("70", "9999-12-31", {}, "day"),
        ("70", "2026-07-01", {"reason": " "}, "reason"),
        ("70", "2026-06-10", {}, "backdated"),
    ],
)
def test_a_doubtful_amendment_is_refused(administrator, value, day, others, field):
    assert list(amend(administrator, value, day, **others).context["form"].errors) == [field]
    assert history.changes() == []


def test_a_holiday_is_added_and_removed_and_settlement_is_told_each_time(administrator):
    day, form = date(2026, 6, 1), {"day": "2026-06-01", "name": "Municipal", "backdated": "on"}
    administrator.post(reverse("flex:holidays"), form)
    assert not calendar().is_working(day)
    assert "already a holiday" in administrator.post(reverse("flex:holidays"), form).text
    administrator.post(reverse("flex:holiday_remove", args=[ExtraHoliday.objects.get().pk]))
    assert calendar().is_working(day)
    noted = InputChange.objects.values_list("first_day", "last_day")
    assert list(noted) == [(day, date(2026, 6, 2))] * 2
    assert AuditEntry.objects.filter(code__startswith="holiday.").count() == 2


def test_a_parameter_is_found_by_its_words_whatever_their_accents(client_as):
    staff = client_as(Role.AUDITOR, language="pt-pt")
    page = staff.get(reverse("flex:parameters"), {"q": "SECURE antecedencia"}).text
    assert "Antecedência de uma instrução Secure" in page
    assert "Antecedência de uma instrução Restore" not in page
    assert "Nenhum parâmetro" in staff.get(reverse("flex:parameters"), {"q": "xyz"}).text


@pytest.mark.parametrize(("language", "name"), [("en", "Freedom Day"), ("pt-pt", "da Liberdade")])
def test_national_holidays_are_named_in_the_readers_language(client_as, language, name):
    assert name in client_as(Role.AUDITOR, language=language).get(reverse("flex:holidays")).text
