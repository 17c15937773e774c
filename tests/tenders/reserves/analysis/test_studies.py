import pytest

from tenders.reserves.analysis.views import TABS
from tests.factories.analysis import FILES, OFFER_HEADINGS, imported

FOUR_HOURS = {"first_day": 9, "first_period": 1, "last_day": 9, "last_period": 4}


@pytest.fixture
def month(db):
    for kind in FILES:
        imported(kind)


def traces(page, chart=0):
    return {one["name"]: one for one in page.context["study"].charts[chart].figure["data"]}


def test_without_overlay_the_last_period_remains(month, numbers):
    assert numbers("curves", units=["RIO", "CARVAO"]) == [
        "RIO,2012-01-09,4,33.0,40.00,60.00,0.00",
        "RIO,2012-01-09,4,66.0,290.00,60.00,0.00",
        "CARVAO,2012-01-09,4,30.0,45.00,60.00,40.46",
    ]


def test_overlay_keeps_every_period_with_its_price_and_the_cost(month, look):
    drawn = traces(look("curves", units="RIO", overlay="on"))
    first, third, fourth, price, cost = drawn.values()
    assert [one["name"][-8:] for one in (first, third)] == ["period 1", "period 3"]
    assert (fourth["x"], fourth["y"]) == ([0, 33, 66], [40, 40, 290])
    assert (price["y"], cost["y"]) == ([40, 40, None, 60, 60, None], [0, 0, None])


def test_with_no_unit_ticked_the_largest_are_shown(month, look):
    titles = [chart.title for chart in look("curves").context["study"].charts]
    assert titles == ["BARRAGEM", "RIO · Central do Rio", "CARVAO"]


@pytest.mark.parametrize(
    ("query", "error"),
    [
        ({"month": "2012-02"}, "There is no data for this month."),
        ({"units": "NADA"}, "NADA has no offers in this month."),
        ({"first_day": 32}, "This month has days 1 to 31."),
        ({"last_day": 9, "last_period": 25}, "That day has periods 1 to 24."),
        ({"first_period": 0}, "That day has periods 1 to 24."),
        (FOUR_HOURS | {"first_period": 5}, "The span ends before it starts."),
        ({"units": ["A", "B", "C", "D"]}, "You have ticked 4 units."),
        ({"count": 4}, "Select a valid choice."),
    ],
)
def test_a_choice_that_cannot_be_drawn_says_why(look, query, error):
    imported(content=OFFER_HEADINGS + "".join(f"2012-01-09;1;{u};2;1;5\n" for u in "ABCD"))
    page = look("curves", **query)
    assert error in page.text
    assert "study" not in page.context


def test_the_market_curve_pays_winners_the_clearing_price_and_fades_the_rest(month, numbers, look):
    assert numbers("market") == [
        "BARRAGEM,96.0,96.0,20.00,96.0,5760.00",
        "RIO,33.0,129.0,40.00,33.0,1980.00",
        "CARVAO,30.0,159.0,45.00,9.0,540.00",
        "RIO,33.0,192.0,290.00,0.0,0.00",
    ]
    assert traces(look("market"))["Not awarded"]["width"] == [21, 33]


def test_awards_go_by_technology_beside_need_and_price(month, numbers):
    rows = numbers("awards", **FOUR_HOURS)
    assert rows[2:] == [
        "2012-01-09,3,0.0,0.0,0.0,0.0,,",
        "2012-01-09,4,96.0,33.0,9.0,138.0,180.0,60.00",
    ]


def test_hydro_offers_are_split_and_set_against_the_need(month, numbers, look):
    assert numbers("hydro", **FOUR_HOURS)[::3] == [
        "2012-01-09,1,48.0,33.0,81.0,48.0",
        "2012-01-09,4,96.0,66.0,162.0,180.0",
    ]
    assert look("hydro").context["study"].figures[0][1] == "50%"


def test_need_stands_beside_load_and_an_areas_offers_beside_its_sales(month, numbers):
    assert numbers("need")[0] == "2012-01-09,1,32.0,16.0,48.0,5100.3"
    assert numbers("area")[0] == "2012-01-09,1,81.0,250.0"
    assert numbers("area", area="SUL")[0] == "2012-01-09,1,30.0,9.0"


def test_mean_prices_are_given_with_and_without_extremes(month, numbers):
    assert numbers("compare", units=["RIO", "BARRAGEM"], **FOUR_HOURS) == [
        "RIO,4,1,33.0,110.00,50.00",
        "BARRAGEM,2,0,36.0,15.25,15.25",
        "Together,6,1,69.0,78.42,36.10",
    ]
    assert numbers("compare", units="RIO", extreme="50")[0] == "RIO,4,2,5.5,110.00,45.00"


def test_correlation_counts_absent_periods_as_zero_and_is_blank_for_a_constant(month, numbers):
    assert numbers("offer-correlations", **FOUR_HOURS) == [
        "BARRAGEM,1.00,,0.85",
        "CARVAO,,,",
        "RIO,0.85,,1.00",
    ]
    # (48, 0, 0, 96) against (0, 0, 0, 33): 1,980 / √(6,336 × 816.75).
    assert numbers("award-correlations", **FOUR_HOURS)[0].endswith(",0.87")


def test_a_month_has_means_sample_deviations_and_shares(month, numbers):
    imported("prices", "Data;Hora;Preço\n20-02-2012;1;7\n")
    # 216 MW over the day's 24 hours; √((22,248 − 24 × 81) / 23); 144, 33 and 39 of 216.
    assert numbers("monthly") == [
        "2012-01,9.0,29.7,50.00,10.00,66.7,15.3,18.1,0.85",
        "2012-02,,,7.00,,,,,",
    ]


def test_costs_follow_the_last_quote_of_each_series(month, numbers):
    rows = numbers("costs", units="CARVAO", first_day=8, last_day=14)
    assert rows[:2] == ["2012-01-08,,,,,,", "2012-01-09,2.920,110.10,1.2800,6.51,2.75,40.46"]
    # 34.24 × 1.28 / 1.25 + 6.22.
    assert rows[-1] == "2012-01-14,3.000,110.10,1.2500,6.51,2.75,41.28"


def test_an_hourly_price_holds_for_each_quarter_of_a_long_day(numbers):
    imported(content=OFFER_HEADINGS + "26-10-2025;100;RIO;2;1;5\n", minutes=15)
    imported("prices", "Data;Hora;Preço\n26-10-2025;25;7\n")
    rows = numbers("curves", first_day=26, first_period=98, last_day=26, last_period=100)
    assert rows == ["RIO,2025-10-26,100,3.0,5.00,7.00,"]


@pytest.mark.parametrize("kind", ["offers", "awards", "prices", "needs"])
def test_every_analysis_opens_with_one_kind_of_file_and_says_what_it_lacks(look, kind):
    imported(kind)
    for tab in TABS.keys() - {"units"}:
        study = look(tab).context["study"]
        assert (
            study.notes
            or (tab.endswith("correlations") and study.rows)
            or tab
            in (
                "compare",
                "costs",
            )
        )


def test_a_units_code_stays_text_in_charts_and_exports(look, numbers):
    imported(content=OFFER_HEADINGS + "2012-01-09;1;=<B>X;2;1;5\n")
    assert list(traces(look("compare"))) == ["=&lt;B&gt;X"]
    assert numbers("curves")[0].startswith("'=<B>X,")
