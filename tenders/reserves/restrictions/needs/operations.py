from datetime import datetime
from uuid import UUID, uuid4

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Actor, Role, require
from flex.assets.rules import Direction
from flex.audit.operations import audit
from flex.calendar.rules import start_of
from flex.errors import gettext_noop
from tenders.reserves.days import notices
from tenders.reserves.days.errors import WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.queries import locked
from tenders.reserves.restrictions.checks import ALREADY_SENT, spans_of
from tenders.reserves.restrictions.models import Restriction, RestrictionAward, Stage
from tenders.reserves.restrictions.needs.solving import Need, propose
from tenders.reserves.restrictions.pairs.operations import tell_if_short
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.tertiary.models import SetAside
from tenders.reserves.tertiary.operations import set_aside_for_restriction

NOTHING_SOLVES = gettext_noop("None of these units has a valid pair that can be used.")


@transaction.atomic
def confirm_solution(
    *,
    market_day: MarketDay,
    need: Need,
    digest: str,
    key: UUID | None = None,
    now: datetime,
    by: Actor,
) -> Restriction:
    """Order the solution that was proposed with this digest, if it is still the cheapest."""
    require(by, Role.DISPATCHER)
    market_day = locked(market_day)
    if key and (sent := Restriction.objects.filter(key=key).first()):
        return _if_same(sent, market_day, need)
    proposal = propose(market_day, need, now)
    if not proposal.awards:
        raise WrongStep(NOTHING_SOLVES)
    if proposal.digest != digest:
        raise WrongStep(gettext_noop("The solution has changed since it was shown. Review it."))
    tell_if_short(market_day, need.units)
    restriction, direction = proposal.restriction, Direction(need.direction)
    restriction.key = key or uuid4()
    restriction.save()
    restriction.units.set(need.units)
    for award in proposal.awards if need.stage == Stage.PHF else ():
        award.set_aside = set_aside_for_restriction(
            unit=award.unit, span=award.span, direction=direction, tenths=award.tenths, by=by
        )
    RestrictionAward.objects.bulk_create(proposal.awards)
    mw = megawatts(need.need_tenths)
    audit("restriction.solved", by=by, subject=restriction, mw=mw, day=str(market_day))
    _tell(restriction, gettext_noop("Your units solve a technical restriction from %(start)s"))
    return restriction


def _if_same(sent: Restriction, market_day: MarketDay, need: Need) -> Restriction:
    spans = spans_of(market_day, need.periods)
    asked = (spans[0].start, spans[-1].end, need.stage, need.direction, need.need_tenths)
    stored = (sent.start, sent.end, sent.stage, sent.direction, sent.need_tenths)
    if asked != stored or set(need.units) != set(sent.units.all()):
        raise WrongStep(ALREADY_SENT)
    return sent


@transaction.atomic
def withdraw(*, restriction: Restriction, reason: str, now: datetime, by: Actor) -> None:
    """Undo a solution whole: its energy, its amounts, its tags and the reserve it set aside."""
    require(by, Role.DISPATCHER)
    market_day = locked(restriction.market_day)
    standing = Restriction.objects.filter(pk=restriction.pk, withdrawn_at=None)
    if standing.update(withdrawn_at=now, withdrawn_because=reason):
        SetAside.objects.filter(pk__in=restriction.awards.values("set_aside")).delete()
        audit("restriction.withdrawn", by=by, subject=restriction, day=str(market_day))
        _tell(restriction, gettext_noop("The technical restriction from %(start)s was withdrawn"))


def _tell(restriction: Restriction, subject: str) -> None:
    notices.tell(
        [award.unit for award in restriction.awards.select_related("unit")],
        subject,
        gettext_noop("The portal shows each unit's power, price and tag, until %(end)s."),
        reverse("tenders:restriction", args=[restriction.pk]),
        start=start_of(restriction.start),
        end=start_of(restriction.end),
    )
