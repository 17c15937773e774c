"""Units, and their commitments in both markets."""

from datetime import date
from uuid import uuid4

import pytest
import time_machine
from django.urls import reverse

from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import Days, Period
from flex.errors import Refusal
from flex.providers.models import Provider
from flex.zones.models import Zone
from tenders.dispatch.models import Instruction, Need
from tenders.reserves.commitments.queries import overlaps
from tenders.reserves.units.models import ReserveUnit
from tenders.reserves.units.operations import retire_unit
from tests.factories import band, market_days
from tests.factories.band import at
from tests.settlement.pages import site

WEEK = Days(date(2026, 3, 30), date(2026, 4, 2))


def between(start, end):
    return Period.covering(at(f"2026-{start}"), at(f"2026-{end}"))


@pytest.fixture
def shared(provider):
    """A meter with evening windows until 2 April, and national band from 1 April."""
    asset = site.asset(provider)
    local = site.unit(provider, [asset], WEEK, zone=Zone.objects.create(name="Leiria", geometry={}))
    return local, band.qualified(band.consumer(provider, assets=[asset])).unit


def test_staff_record_a_unit_once_and_only_with_its_providers_free_assets(provider, client_as):
    staff, own = client_as(Role.DISPATCHER), site.asset(provider)
    other = site.asset(Provider.objects.create(name="Rival", status="approved"))

    def post(code, *assets):
        data = {"provider": provider.pk, "activity": "consumption", "technology": "load"}
        data |= {"min_tenths": "0", "max_tenths": "12,5", "code": code}
        data["cpes"] = "\r\n".join(asset.cpe.lower() for asset in assets)
        return staff.post(reverse("tenders:new-reserve-unit"), data, follow=True).text

    assert "not an asset of this provider" in post("mill", own, other)
    assert own.cpe in post("mill", own)
    assert "already a unit MILL" in post("Mill")
    assert "already part of the unit MILL" in post("kiln", own)
    assert list(ReserveUnit.objects.values_list("code", "max_tenths")) == [("MILL", 125)]


def test_a_unit_retires_only_once_its_band_is_delivered(provider):
    unit = band.won(band.consumer(provider)).unit
    with pytest.raises(Refusal, match="still has band"):
        retire_unit(unit=unit, now=at("2026-06-30 22:59"), by=SYSTEM)
    retire_unit(unit=unit, now=at("2026-06-30 23:00"), by=SYSTEM)
    assert ReserveUnit.objects.get().retired_at


def test_only_the_hours_committed_in_both_markets_overlap(shared, provider, user_with):
    local, unit = shared
    site.unit(provider, days=WEEK)
    site.instruct(local, "2026-03-31 22:30")
    site.instruct(local, "2026-04-01 10:00", declined=True, acknowledged_at=None)
    day = market_days.a_day(date(2026, 3, 30))
    market_days.offer_band(day, unit, (20, 20, 10, 25))
    market_days.cleared(day)
    found = overlaps(user_with(Role.AUDITOR), [unit], WEEK, at("2026-03-29 10:00"))
    assert [(one.local, one.national, one.period) for one in found] == [
        ("window", "secondary", between("03-30 18:00", "03-30 19:00")),
        ("instruction", "band", between("03-31 23:00", "03-31 23:30")),
        ("window", "band", between("04-01 18:00", "04-01 21:00")),
        ("window", "band", between("04-02 18:00", "04-02 21:00")),
    ]


@time_machine.travel(at("2026-03-31 10:00"))
def test_staff_are_warned_at_home_in_the_list_and_on_the_desk(shared, client_as):
    (local, unit), staff = shared, client_as(Role.DISPATCHER)
    assert f"{unit.code} · {local.code}" in staff.get(reverse("flex:home")).text
    assert unit.cpes[0] in staff.get(reverse("tenders:double-commitments")).text
    for day, is_warned in (("03-31", False), ("04-01", True)):
        need = {"zone": local.zone_id, "direction": "up", "power_w": "50"}
        need |= {"start": f"2026-{day}T18:00", "end": f"2026-{day}T19:00"}
        page = staff.get(reverse("tenders:desk"), need).text
        assert "Confirm and issue" in page
        assert ("also committed nationally" in page) == is_warned
    url = reverse("tenders:reserve-unit-calendar", args=[unit.pk])
    page = client_as(Role.PROVIDER_VIEWER).get(url).text
    assert page.count("In both markets") == 2
    assert "23:00–24:00 Regulation reserve band · 10.0" in page


@time_machine.travel(at("2026-03-31 10:00"))
def test_one_unit_is_instructed_only_after_its_warning_was_shown(shared, client_as):
    (local, _), staff = shared, client_as(Role.DISPATCHER)
    data = {"contract": local.pk, "power_w": "50"}
    data |= {"start": "2026-04-01T18:00", "end": "2026-04-01T19:00"}
    page = staff.post(reverse("tenders:issue"), data)
    assert "also committed nationally" in page.text
    assert not Instruction.objects.exists()
    staff.post(reverse("tenders:issue"), data | {"warned_of": page.context["warning"]})
    assert Instruction.objects.get().contract == local


@time_machine.travel(at("2026-03-31 10:00"))
def test_the_boards_next_offer_carries_the_warning(shared, client_as):
    local, _ = shared
    need = Need.objects.create(
        zone=local.zone,
        direction="up",
        start=at("2026-04-01 18:00"),
        end=at("2026-04-01 19:00"),
        power_w=50_000,
        token=uuid4(),
    )
    cheapest = site.unit(local.provider, days=WEEK, zone=local.zone)
    site.instruct(cheapest, "2026-04-01 18:00", need=need, declined=True, acknowledged_at=None)
    page = client_as(Role.DISPATCHER).get(reverse("tenders:board")).text
    assert f"{local.code} is also committed nationally" in page
