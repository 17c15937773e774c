from datetime import date, timedelta

import pytest
from django.urls import reverse

from flex.access.roles import Role
from flex.assets.models import Claim
from flex.assets.rules import Technology, cpe_for
from tests.factories.tenders import a_bid, a_lot, a_tender, an_asset
from tests.settlement.stored_market import current, instruct, march, read, settle, site, unit

FEBRUARY = march(1) - timedelta(days=28)


@pytest.fixture(autouse=True)
def _today(time_machine):
    time_machine.move_to(march(17, 9))


def page(client, route, pk, **query):
    return client.get(reverse(f"settlement:{route}", args=[pk]), query)


def test_a_battery_that_discharges_every_evening_is_paid_for_doing_nothing(provider, client_as):
    contract = unit(provider, site(1, Technology.STORAGE), site(2))
    read(cpe_for(1), march(1), march(17), -80)
    instruct(contract)
    found = page(client_as(Role.PROVIDER_VIEWER), "quality-of-unit", contract.pk).context
    assert (found["finding"].quality.trials, found["idle_share"]) == (15, 80)
    assert (found["idle_cents"], found["storage_w"]) == (2400, 80_000)  # 80 kWh at 300 €/MWh.
    assert (found["pass_chance"], found["reliable_w"]) == (0, 200_000)
    assert [asset.cpe for asset in found["finding"].left_out] == [cpe_for(2)]
    tried = page(client_as(Role.AUDITOR), "quality-of-unit", contract.pk, power="200").context
    assert (tried["pass_chance"], tried["idle_share"]) == (100, 0)


def test_a_provider_replays_only_the_days_of_its_right(provider, client_as):
    contract = unit(provider, site(1, Technology.STORAGE))
    read(cpe_for(1), march(1), march(17), -777)
    read(cpe_for(1), march(15), march(17), -80)
    Claim.objects.update(first_day=date(2026, 3, 15))
    own, staff = (
        page(client_as(role), "quality-of-unit", contract.pk, export="csv").getvalue().decode()
        for role in (Role.PROVIDER_VIEWER, Role.SETTLER)
    )
    assert (own.count("-80"), own.count("777"), staff.count("-777")) == (16, 0, 14 * 8)


def test_a_bidder_sees_it_at_once_and_staff_only_after_the_deadline(
    provider, client_as, time_machine
):
    lot = a_lot(a_tender(deadline=march(18)))
    asset, elsewhere = an_asset(provider), an_asset(provider, voltage="low")
    read(asset.cpe, FEBRUARY, march(17), 400)
    bid = a_bid(lot, provider, assets=[asset])
    member, reviewer = client_as(Role.PROVIDER_OPERATOR), client_as(Role.REVIEWER)
    found = page(member, "quality-in-lot", lot.pk, asset=elsewhere.pk).context
    assert (found["subject"].assets, list(found["form"].errors)) == ([asset], ["asset"])
    assert (found["finding"].quality.trials, found["pass_chance"]) == (21, 100)
    assert page(member, "quality-of-bid", bid.pk).context["subject"].power_w == 400_000
    assert page(reviewer, "quality-of-bid", bid.pk).status_code == 404
    time_machine.move_to(march(18))
    assert page(reviewer, "quality-of-bid", bid.pk).context["idle_share"] == 0


def test_the_second_opinion_sees_through_an_inflated_adjustment_and_pays_nothing(
    provider, client_as
):
    instruction = instruct(unit(provider, site(1)), issued_at=march(16, 16))
    read(cpe_for(1), FEBRUARY, march(17), 400)
    read(cpe_for(1), march(16, 16), march(16, 18), 500)
    settle()
    found = page(client_as(Role.SETTLER), "opinion", instruction.pk).context
    assert (found["delivered_wh"], found["opinion_wh"], found["outside"]) == (100_000, 0, 4)
    assert (current(instruction).version, current(instruction).cents) == (1, 3000)
