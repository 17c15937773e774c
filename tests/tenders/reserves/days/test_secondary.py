from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import Days, start_of
from flex.providers.models import Provider
from tenders.reserves.days.errors import BadOffer, BadTerms, WrongStep
from tenders.reserves.days.operations import amend_day, open_day, publish_offers
from tenders.reserves.secondary import clearing, extra, queries
from tenders.reserves.secondary.models import SecondaryBlock
from tenders.reserves.secondary.operations import flag_blocks
from tests.factories.market_days import (
    DAY,
    HOUR,
    a_day,
    a_reserve_unit,
    cleared,
    offer_band,
    terms_for,
)

SECOND = timedelta(seconds=1)


def awards():
    rows = queries.awards_on(Days(DAY, DAY))
    return [(row.unit.code, row.up_tenths, row.down_tenths, row.cents) for row in rows]


def flag(day, ids, now=None):
    round = day.rounds.get()
    return flag_blocks(round=round, ids=ids, restricted=True, now=now or round.deadline, by=SYSTEM)


@pytest.mark.parametrize(
    ("day", "minutes", "count"),
    [(date(2025, 3, 30), 60, 23), (date(2025, 10, 26), 60, 25), (date(2025, 10, 26), 15, 100)],
)
def test_a_day_clears_to_its_last_period_when_the_clocks_change(provider, day, minutes, count):
    opened, unit = a_day(day, minutes), a_reserve_unit(provider)
    with pytest.raises(BadOffer, match=f"from 1 to {count}"):
        offer_band(opened, unit, (count + 1, 60, 30, 10))
    offer_band(opened, unit, (count, 60, 30, 10))
    cleared(opened)
    [award] = queries.awards_on(Days(day, day))
    assert (award.period.end, award.cents) == (opened.span.end, 90_000)


def test_a_day_opens_once_and_only_with_deadlines_before_it_begins(db):
    day = a_day()
    opening = {"day": DAY, "minutes": 60, "now": day.opened_at, "by": SYSTEM}
    with pytest.raises(WrongStep):
        open_day(terms=terms_for(DAY), **opening)
    late = start_of(day.span.start) + SECOND
    with pytest.raises(BadTerms, match="no later than 23:00"):
        open_day(terms=terms_for(DAY, tertiary_deadline=late), **opening)


def test_an_auction_stores_its_result_once(provider):
    day = a_day()
    offer_band(day, a_reserve_unit(provider, "UA", band_limit_tenths=400), (1, 22, 10, 10))
    offer_band(day, a_reserve_unit(provider, "UB"), (1, 40, 20, 25))
    offer_band(day, a_reserve_unit(provider, "UC"), (1, 20, 10, 25))
    assert offer_band(day, a_reserve_unit(provider, "UD"), (1, 10, 10, 5)) == ["bad_ratio"]
    round = cleared(day)
    clearing.clearing_job(round.pk)
    assert awards() == [("UA", 220, 100, 80_000), ("UB", 253, 133, 96_500), ("UC", 127, 67, 48_500)]
    assert day.rounds.get().cleared_at == round.deadline
    assert queries.marginal_cents(Days(DAY, DAY)) == dict.fromkeys(day.periods[0], 2_500)


def test_each_block_gets_its_own_verdict_at_once(provider):
    blocks = [(4, 2, 1), (20, 10, 2), (20, 10, 3), (4, 2, 181), ("2.05", 1, 4), (4, 2, 5)]
    unit = a_reserve_unit(provider, band_limit_tenths=400)
    assert offer_band(a_day(), unit, *[(1, *block) for block in blocks]) == [
        *("below_min_band", "", "above_unit_limit", "above_price_cap", "bad_format", "")
    ]


def test_an_offer_is_replaced_whole_until_the_deadline_and_a_repeat_changes_nothing(provider):
    day, unit = a_day(), a_reserve_unit(provider, "UA")
    deadline = day.rounds.get().deadline
    offer_band(day, unit, (1, 20, 10, 5), (2, 20, 10, 5))
    for _click in range(2):
        offer_band(day, unit, (1, 40, 20, 7), now=deadline - SECOND)
    with pytest.raises(WrongStep, match="deadline"):
        offer_band(day, unit, (1, 60, 30, 9), now=deadline + SECOND)
    cleared(day)
    assert unit.secondary_offers.count() == 2
    assert awards() == [("UA", 400, 200, 42_000)]


def test_nobody_offers_for_another_providers_unit(provider, user_with):
    rival = user_with(Role.PROVIDER_OPERATOR, Provider.objects.create(name="Rival"))
    with pytest.raises(PermissionDenied):
        offer_band(a_day(), a_reserve_unit(provider), (1, 20, 10, 5), by=rival)


def test_new_terms_judge_standing_offers_again_but_never_after_a_deadline(provider):
    day = a_day()
    offer_band(day, a_reserve_unit(provider), (1, 20, 10, 50))
    change = {"market_day": day, "terms": terms_for(DAY, price_cap_cents=4_000), "by": SYSTEM}
    amend_day(**change, now=day.opened_at)
    assert SecondaryBlock.objects.get().reason == "above_price_cap"
    with pytest.raises(WrongStep):
        amend_day(**change, now=day.rounds.get().deadline)


def test_a_flag_between_deadline_and_clearing_frees_the_units_limit_for_its_next_block(provider):
    day, unit = a_day(), a_reserve_unit(provider, "UA", band_limit_tenths=400)
    offer_band(day, unit, (1, 20, 10, 5), (1, 20, 10, 8))
    cheapest = [SecondaryBlock.objects.earliest("pk").pk]
    with pytest.raises(WrongStep, match="sealed"):
        flag(day, cheapest, now=day.opened_at)
    assert flag(day, cheapest) == 1
    cleared(day)
    assert awards() == [("UA", 200, 100, 24_000)]
    with pytest.raises(WrongStep, match="already cleared"):
        flag(day, cheapest)


def test_a_forgotten_auction_clears_a_quarter_of_an_hour_before_it_is_due(db, time_machine):
    day = a_day()
    for minutes, is_cleared in ((16, False), (15, True)):
        time_machine.move_to(start_of(day.span.start) - timedelta(minutes=minutes), tick=False)
        clearing.clear_due_rounds()
        assert bool(day.rounds.get().cleared_at) == is_cleared


def test_blocks_open_to_staff_at_the_deadline_and_to_rivals_once_published(provider, user_with):
    day = a_day()
    offer_band(day, a_reserve_unit(provider), (1, 20, 10, 5))
    rival = user_with(Role.PROVIDER_VIEWER, Provider.objects.create(name="Rival"))
    users = [user_with(Role.PROVIDER_VIEWER), user_with(Role.AUDITOR), rival, user_with()]

    def seen(now):
        return [queries.blocks_visible_to(user, now).count() for user in users]

    deadline, end = day.rounds.get().deadline, start_of(day.span.end)
    assert seen(deadline - SECOND) == [1, 0, 0, 0]
    cleared(day)
    assert seen(end) == [1, 1, 0, 0]
    with pytest.raises(WrongStep):
        publish_offers(market_day=day, now=end - SECOND, by=SYSTEM)
    publish_offers(market_day=day, now=end, by=SYSTEM)
    assert seen(end) == [1, 1, 1, 0]


def test_an_additional_round_buys_two_quarters_on_top_of_earlier_awards(provider):
    day, unit = a_day(), a_reserve_unit(provider, "UA", band_limit_tenths=1_000)
    offer_band(day, unit, (1, 60, 30, 10))
    now = cleared(day).deadline + HOUR
    step = {"market_day": day, "change": day.span.start + 4, "published_at": now, "now": now}
    with pytest.raises(BadTerms, match="above 600"):
        extra.open_additional_round(**step, step_mw=Decimal(600), by=SYSTEM)
    round = extra.open_additional_round(**step, step_mw=Decimal(900), by=SYSTEM)
    needs = [(p.number, p.need_up_tenths, p.need_down_tenths) for p in round.periods.order_by("pk")]
    assert needs == [(4, 1_200, 600), (5, 1_200, 600)]
    with pytest.raises(WrongStep, match="yet"):
        offer_band(day, unit, (5, 20, 10, 30), round=round, now=now + timedelta(minutes=9))
    reasons = offer_band(day, unit, (4, 20, 10, 30), (5, 20, 10, 30), round=round)
    assert reasons == ["above_unit_limit", ""]
    cleared(day)
    assert awards() == [("UA", 600, 300, 90_000), ("UA", 200, 100, 90_000)]


def test_exceptional_band_earns_its_premium_on_the_periods_price_or_the_weeks(provider):
    earlier, day, unit = a_day(DAY - timedelta(days=7)), a_day(), a_reserve_unit(provider)
    offer_band(earlier, unit, (2, 60, 30, 20))
    offer_band(day, unit, (1, 60, 30, 40))
    cleared(earlier)
    band = {"market_day": day, "unit": unit, "up_tenths": 200, "down_tenths": 100, "by": SYSTEM}
    band |= {"grounds": "Shortage", "redispatch_wh": -5_000_000, "now": cleared(day).deadline}
    with pytest.raises(WrongStep, match="Period 3 has no band price"):
        extra.assign_exceptional_band(**band, periods=[1, 2, 3])
    extra.assign_exceptional_band(**band, periods=[1, 2])
    with pytest.raises(WrongStep, match="already has"):
        extra.assign_exceptional_band(**band, periods=[1])
    stored = queries.exceptional_on(Days(DAY, DAY)).values_list("cents", "redispatch_wh")
    assert list(stored) == [(138_000, -5_000_000), (69_000, -5_000_000)]
