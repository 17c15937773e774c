"""A tender at each stage: published, closed, open and draft."""

from datetime import datetime, timedelta
from decimal import Decimal

from flex.access.roles import SYSTEM
from flex.assets.models import Asset
from flex.assets.rules import Technology, Voltage
from flex.calendar.rules import ONE_DAY, Days, quarters_at_clock, start_of
from folga.demo.calls import CALLS, CANDIDATES, Call, Pitch, Want
from folga.demo.context import Demo
from folga.demo.steps.assets import add_asset
from tenders.auctions.models import Lot
from tenders.auctions.operations import add_lots, create_tender, publish_tender
from tenders.auctions.rules import MONTHS, Terms
from tenders.awards.decisions import award_lot, publish_ranking
from tenders.awards.operations import comment_on_ranking
from tenders.bids.operations import submit_bid
from tenders.bids.rules import Offer
from tenders.contracts.rules import DayType, Service, Window

_DAYS_OPEN = 21
_COMMENT = "A potência da nossa proposta ainda pode ser adjudicada, se um selecionado desistir?"


def build(demo: Demo) -> None:
    _add_candidates(demo)
    for call in CALLS:
        _hold(demo, call)
    latest = demo.lots["published", "Beja"]
    asker, now = demo.providers["storage"], _at(demo, -1, hour=16)
    comment_on_ranking(lot=latest, provider=asker, text=_COMMENT, now=now, by=SYSTEM)


def _add_candidates(demo: Demo) -> None:
    for plant, area, provider in CANDIDATES:
        add_asset(demo, plant, area=area, provider=demo.providers[provider])
        asset = demo.assets[plant.name]
        Asset.objects.filter(pk=asset.pk).update(
            voltage=Voltage.MEDIUM,
            flexible_w=1000 * plant.flexible_kw,
            offers_up=True,
            offers_down=plant.technology is Technology.STORAGE,
        )
        asset.refresh_from_db()


def _hold(demo: Demo, call: Call) -> None:
    opened = demo.now if call.draft else _at(demo, call.deadline_day - _DAYS_OPEN, hour=9)
    deadline = _at(demo, call.deadline_day, hour=17)
    tender = create_tender(title=call.title, deadline=deadline, now=opened, by=SYSTEM)
    demo.tenders[call.key] = tender
    for want in call.wants:
        zones, terms = [demo.zones[want.area]], _terms(demo, call, want)
        [demo.lots[call.key, want.area]] = add_lots(
            tender=tender, zones=zones, terms=terms, by=SYSTEM
        )
    if call.draft:
        return
    publish_tender(tender=tender, now=opened, by=SYSTEM)
    for want in call.wants:
        for number, pitch in enumerate(want.pitches, start=1):
            now = opened + timedelta(days=number, minutes=47 * number)
            _bid(demo, demo.lots[call.key, want.area], pitch, now)
    for want in call.wants:
        if want.ranked_day is not None:
            _rank(demo, demo.lots[call.key, want.area], _at(demo, want.ranked_day, hour=11))


def _terms(demo: Demo, call: Call, want: Want) -> Terms:
    first_day = demo.today + call.service_day * ONE_DAY
    window = Window(MONTHS, DayType.WORKING, 60 * call.hours[0], 60 * call.hours[1])
    return Terms(
        product=call.product,
        direction=want.direction,
        voltage_levels=frozenset({Voltage.MEDIUM}),
        required_w=1000 * want.required_kw,
        minimum_w=500 * want.required_kw,
        minimum_asset_w=10_000,
        service=Service(Days(first_day, first_day + 364 * ONE_DAY), (window,)),
        activation_probability=Decimal("0.3"),
        activation_hours=Decimal(60),
    )


def _bid(demo: Demo, lot: Lot, pitch: Pitch, now: datetime) -> None:
    asset = demo.assets[pitch.asset]
    assert asset.provider is not None
    offer = Offer(
        shares={asset.pk: asset.flexible_w},
        availability_price=Decimal(pitch.availability_price),
        utilisation_price=Decimal(pitch.utilisation_price),
        minimum_w=1000 * pitch.minimum_kw,
    )
    submit_bid(lot=lot, provider=asset.provider, offer=offer, now=now, by=SYSTEM)


def _rank(demo: Demo, lot: Lot, now: datetime) -> None:
    for award in award_lot(lot=lot, now=now, by=SYSTEM):
        demo.awards[award.shares.get().asset.name] = award
    publish_ranking(lot=lot, now=now, by=SYSTEM)
    for award in demo.awards.values():
        award.refresh_from_db(fields=["announced_at"])


def _at(demo: Demo, days: int, *, hour: int) -> datetime:
    return start_of(quarters_at_clock(demo.today + days * ONE_DAY, 60 * hour)[0])
