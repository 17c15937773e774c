from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.template import Context, Template
from django.utils import translation

from flex.assets.rules import InvalidCpe, clean_cpe
from flex.calendar.rules import Days, Period, quarter_at

SUMMER = datetime(2026, 7, 1, 23, 30, tzinfo=UTC)
EVENING = quarter_at(datetime(2026, 3, 2, 22, tzinfo=UTC))


def shown(language, expression, value):
    with translation.override(language):
        text = Template(f"{{% load folga %}}{{{{ v|{expression} }}}}").render(Context({"v": value}))
    return text.replace("\xa0", " ")


@pytest.mark.parametrize(
    ("expression", "value", "portuguese", "english"),
    [
        ("euros", 123450, "1 234,50 €", "€1,234.50"),
        ("euros", -5, "−0,05 €", "−€0.05"),
        ("euros", 0, "0,00 €", "€0.00"),
        ("euros", 10**18 + 1, "10 000 000 000 000 000,01 €", "€10,000,000,000,000,000.01"),
        ("euros", None, "—", "—"),
        ("kw", 1412250, "1 412,25 kW", "1,412.25 kW"),
        ("kw", 400000, "400 kW", "400 kW"),
        ("kwh:0", 2500, "3 kWh", "3 kWh"),
        ("kwh:0", -400, "0 kWh", "0 kWh"),
        ("kilo", -1, "−0,001", "−0.001"),
        ("price:'MWh'", Decimal("200"), "200,00 €/MWh", "€200.00/MWh"),
        ("price", Decimal("0.1255"), "0,1255 €", "€0.1255"),
        ("percent", 60, "60 %", "60%"),
        ("when", SUMMER, "02/07/2026 00:30", "2 Jul 2026 00:30"),
        ("when", quarter_at(SUMMER), "02/07/2026 00:30", "2 Jul 2026 00:30"),
        ("clock", datetime(2026, 10, 25, 0, 30, tzinfo=UTC), "01:30 WEST", "01:30 WEST"),
        ("clock", datetime(2026, 10, 25, 1, 30, tzinfo=UTC), "01:30 WET", "01:30 WET"),
        ("span", Period(EVENING, EVENING + 8), "02/03/2026 22:00–24:00", "2 Mar 2026 22:00–24:00"),
        ("span", Days(date(2026, 3, 2), date(2026, 3, 2)), "02/03/2026", "2 Mar 2026"),
    ],
)
def test_values_are_written_as_the_reader_writes_them(expression, value, portuguese, english):
    assert shown("pt-pt", expression, value) == portuguese
    assert shown("en", expression, value) == english


def test_a_refusal_is_translated_and_what_the_user_typed_stays_text():
    with pytest.raises(InvalidCpe) as refused:
        clean_cpe("<1>")
    assert shown("pt-pt", "worded", refused.value).startswith("«&lt;1&gt;» não é um CPE")


def test_portuguese_months_have_no_capital_of_their_own():
    template = Template('{{ month|date:"YEAR_MONTH_FORMAT" }}')
    with translation.override("pt-pt"):
        names = [template.render(Context({"month": date(2026, n, 1)})) for n in range(1, 13)]
    assert names[2] == "março de 2026"
    assert all(name.islower() for name in names)
