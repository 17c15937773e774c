"""Offering, and flagging what was offered."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.urls import reverse

from flex.access.roles import SYSTEM, Actor, require, user_id_of
from flex.audit.operations import audit
from flex.errors import gettext_noop
from tenders.reserves.days import notices
from tenders.reserves.days.errors import BadOffer, WrongStep
from tenders.reserves.days.offers import NO_BLOCKS, TOO_LATE, require_may_offer, require_storable
from tenders.reserves.days.queries import MANAGERS, locked
from tenders.reserves.secondary.judging import Judge, judge_again
from tenders.reserves.secondary.models import SecondaryBlock, SecondaryOffer, SecondaryRound
from tenders.reserves.units.models import ReserveUnit


class NewBlock(NamedTuple):
    period: int
    up_mw: Decimal
    down_mw: Decimal
    price: Decimal


def locked_round(round: SecondaryRound) -> SecondaryRound:
    return locked(round.market_day).rounds.get(pk=round.pk)


def require_open(round: SecondaryRound, now: datetime) -> None:
    if now >= round.deadline or round.cleared_at:
        raise WrongStep(TOO_LATE)
    if now < round.opens_at:
        raise WrongStep(gettext_noop("This auction does not take offers yet."))


def require_waiting(round: SecondaryRound, now: datetime) -> None:
    if now < round.deadline:
        raise WrongStep(gettext_noop("Offers are sealed until the deadline."))
    if round.cleared_at:
        raise WrongStep(gettext_noop("This auction has already cleared."))


def offered_by(round: SecondaryRound, unit: ReserveUnit) -> list[NewBlock]:
    rows = SecondaryBlock.objects.filter(
        offer__round=round, offer__unit=unit, offer__replaced_at=None
    )
    return [
        NewBlock(row.period.number, row.up_mw, row.down_mw, row.price)
        for row in rows.select_related("period").order_by("pk")
    ]


@transaction.atomic
def submit_offers(
    *,
    round: SecondaryRound,
    offers: Mapping[ReserveUnit, Sequence[NewBlock]],
    now: datetime,
    by: Actor,
) -> list[SecondaryOffer]:
    """Replace each unit's offer. No blocks withdraw it; the same blocks leave it as it stands."""
    require_may_offer(offers, now=now, by=by)
    round = locked_round(round)
    require_open(round, now)
    judge, periods = Judge(round), {one.number: one for one in round.periods.all()}
    standing = {one.unit_id: one for one in round.offers.filter(replaced_at=None)}
    made = []
    for unit, blocks in offers.items():
        require_storable(blocks, periods)
        if not blocks and unit.pk not in standing:
            raise BadOffer(NO_BLOCKS, unit=unit.code)
        if unit.pk in standing and list(blocks) == offered_by(round, unit):
            continue
        round.offers.filter(unit=unit, replaced_at=None).update(replaced_at=now)
        offer = round.offers.create(unit=unit, submitted_at=now, user_id=user_id_of(by))
        rows = [
            SecondaryBlock(offer=offer, period=periods[number], up_mw=up, down_mw=down, price=price)
            for number, up, down, price in blocks
        ]
        judge.give_verdicts(rows)
        SecondaryBlock.objects.bulk_create(rows)
        audit("secondary.offered", by=by, subject=offer, day=round.market_day.day.isoformat())
        standing[unit.pk] = offer
        made.append(offer)
    if by is not SYSTEM:
        subject = gettext_noop("Secondary band offer for %(day)s received")
        notices.acknowledge(subject, made, round.market_day, _blocks_url(round))
    return [standing[unit.pk] for unit in offers]


@transaction.atomic
def flag_blocks(
    *, round: SecondaryRound, ids: Collection[int], restricted: bool, now: datetime, by: Actor
) -> int:
    """Flag blocks as causing a restriction, or lift the flag. Return how many changed."""
    require(by, *MANAGERS)
    round = locked_round(round)
    require_waiting(round, now)
    rows = SecondaryBlock.objects.filter(pk__in=ids, offer__round=round, offer__replaced_at=None)
    if changed := list(rows.exclude(restricted=restricted).select_related("offer__unit")):
        rows.update(restricted=restricted)
        judge_again(round)
        data = {"day": round.market_day.day.isoformat(), "blocks": [row.pk for row in changed]}
        code = "secondary.restricted" if restricted else "secondary.unrestricted"
        audit(code, by=by, subject=round, **data)
        units = [row.offer.unit for row in changed]
        notices.tell_of_restriction(
            units, round.market_day, _blocks_url(round), restricted=restricted
        )
    return len(changed)


def _blocks_url(round: SecondaryRound) -> str:
    return reverse("tenders:secondary-blocks", args=[round.pk])
