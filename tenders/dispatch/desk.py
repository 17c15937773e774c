"""Covering a need for power with the cheapest units of a zone."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.batches import grouped
from flex.calendar.queries import calendar
from flex.calendar.rules import ONE_DAY, Period, start_of
from flex.errors import Message, Refusal, gettext_noop
from flex.parameters.queries import parameters
from flex.web import formats
from flex.zones.models import Zone
from tenders.contracts.models import Contract, ContractAsset
from tenders.dispatch import checks, errors, rules
from tenders.dispatch.models import Instruction, Need, Unavailability
from tenders.dispatch.operations import issue_instruction
from tenders.dispatch.rules import Kind, Offer

_FIRST_LOOK = 10


@dataclass(frozen=True)
class Line:
    contract: Contract
    power_w: int
    cents: int
    """What it earns if it delivers exactly that."""


@dataclass(frozen=True)
class Proposal:
    period: Period
    power_w: int
    lines: list[Line]
    """Cheapest first."""
    left_out: list[tuple[Contract, Message]]

    @property
    def covered_w(self) -> int:
        return sum(line.power_w for line in self.lines)

    @property
    def shortfall_w(self) -> int:
        return max(self.power_w - self.covered_w, 0)

    @property
    def cents(self) -> int:
        return sum(line.cents for line in self.lines)

    @property
    def choice(self) -> dict[int, int]:
        """Return the power for each contract's id: what a dispatcher confirms."""
        return {line.contract.pk: line.power_w for line in self.lines}


def propose(*, zone: Zone, direction: str, period: Period, power_w: int, now: datetime) -> Proposal:
    """Return the cheapest units that can be called now, and why each other one is left out."""
    checks.check_period(period, now)
    if start_of(period.start) < now:
        raise errors.TooLate(gettext_noop("The start is in the past."))
    return _proposal(_candidates(zone, direction, period), period, power_w, now)


def _proposal(among: QuerySet[Contract], period: Period, power_w: int, now: datetime) -> Proposal:
    units = list(among.prefetch_related("windows"))
    shares = ContractAsset.objects.filter(contract__in=units).exclude(asset__cpe="")
    cpes = grouped(shares.values_list("contract", "asset__cpe"))
    obstacles = _obstacles(units, cpes, period, now)
    free = {one.code: one for one in units if one.pk not in obstacles}
    offers = [
        Offer(one.code, one.flexible_w, one.utilisation_price, frozenset(cpes[one.pk]))
        for one in free.values()
    ]
    asked = rules.allocate(offers, power_w)
    called = {cpe for code in asked for cpe in cpes[free[code].pk]}
    spare = Message(gettext_noop("Available, but not needed."))
    shared = Message(gettext_noop("It shares a meter with a unit that is proposed."))
    lines = [
        Line(free[code], watts, rules.cost_cents([(period, watts)], free[code].utilisation_price))
        for code, watts in asked.items()
    ]
    left_out = [
        (one, obstacles.get(one.pk, spare if called.isdisjoint(cpes[one.pk]) else shared))
        for one in units
        if one.code not in asked
    ]
    return Proposal(period, power_w, lines, left_out)


def _candidates(zone: Zone, direction: str, period: Period) -> QuerySet[Contract]:
    return (
        Contract.objects.filter(
            zone=zone,
            direction=direction,
            status=Contract.Status.IN_FORCE,
            last_day__gte=period.days.first - ONE_DAY,
        )
        .order_by("utilisation_price", "code")
        .select_related("provider")
    )


def _obstacles(
    units: list[Contract], cpes: Mapping[int, list[str]], period: Period, now: datetime
) -> dict[int, Message]:
    touching = {"start__lt": start_of(period.end), "end__gt": start_of(period.start)}
    values, days = parameters(), calendar()
    booked = {one.contract_id: one for one in checks.bookings(period)}
    shares = ContractAsset.objects.filter(contract__in=booked).values_list("asset__cpe", "contract")
    busy = {cpe: booked[pk] for cpe, pk in shares}
    declined = Instruction.objects.filter(declined=True, cancelled=False, **touching)
    found = {
        one.contract_id: Message(gettext_noop("It declined %(code)s."), {"code": one.code})
        for one in declined.filter(contract__in=units)
    }
    for span in Unavailability.objects.filter(contract__in=units, **touching):
        text = gettext_noop("It is unavailable in %(period)s.")
        found[span.contract_id] = Message(text, {"period": formats.span(span.period)})
    for unit in units:
        clash = booked.get(unit.pk) or next((busy[c] for c in cpes[unit.pk] if c in busy), None)
        try:
            if clash:
                raise checks.already_booked(unit, clash)
            checks.check_windows(unit, period, days)
            checks.check_notice(unit, period.start, now, values)
        except Refusal as refusal:
            found.setdefault(unit.pk, refusal.message)
    return found


@transaction.atomic
def confirm_proposal(
    *,
    zone: Zone,
    direction: str,
    period: Period,
    power_w: int,
    choice: Mapping[int, int],
    token: UUID,
    now: datetime,
    by: Actor,
) -> Need:
    """Issue all of a proposal, if it still stands, or nothing. A token issues only once."""
    require(by, Role.DISPATCHER)
    checks.lock_units(choice)
    if earlier := Need.objects.filter(token=token).first():
        return earlier
    proposal = propose(zone=zone, direction=direction, period=period, power_w=power_w, now=now)
    _check_unchanged(proposal, choice)
    need = Need.objects.create(
        zone=zone,
        direction=direction,
        start=start_of(period.start),
        end=start_of(period.end),
        power_w=power_w,
        token=token,
    )
    audit("instruction.need_confirmed", by=by, subject=need, zone=zone.name, units=len(choice))
    _issue(proposal, need, now, by)
    return need


def uncovered_w(need: Need, now: datetime) -> int:
    """Return the power that no unit took, or that one declined or left unanswered at the start.

    What the desk itself cancelled, ceased or lowered is not sought again.
    """
    instructions = need.instructions.all()
    if all(one.cancelled for one in instructions):
        return 0
    kept = (one for one in instructions if not one.declined)
    kept_w = sum(one.power_w for one in kept if one.status(now) is not rules.Status.UNANSWERED)
    return max(need.power_w - kept_w, 0)


def next_offer(need: Need, now: datetime, *, every_unit: bool = True) -> Proposal | None:
    """Return who could make up what a need lacks, from the earliest start that anyone can meet.

    Without `every_unit` the lines are the same, but `left_out` may be incomplete.
    """
    lacking_w = uncovered_w(need, now)
    first = max(need.period.start, rules.next_boundary(now))
    if not lacking_w or first >= need.period.end:
        return None
    values = parameters()
    units = _candidates(need.zone, need.direction, need.period)
    terms = units.order_by().values_list("product", "notice_minutes").distinct()
    kinds = (Contract(product=product, notice_minutes=minutes) for product, minutes in terms)
    ready = (now + checks.notice_of(one, first, values) for one in kinds)
    starts = {first, *(max(first, Period.within(one, one).start) for one in ready)}
    periods = [
        Period(start, need.period.end) for start in sorted(starts) if start < need.period.end
    ]
    cover = _proposal if every_unit else _cheapest_first
    proposals = (
        cover(_candidates(need.zone, need.direction, one), one, lacking_w, now) for one in periods
    )
    nobody = Proposal(Period(first, need.period.end), lacking_w, [], [])
    return next((one for one in proposals if one.lines), nobody)


def _cheapest_first(
    among: QuerySet[Contract], period: Period, power_w: int, now: datetime
) -> Proposal:
    """Look at dearer units only while the cheaper ones fall short."""
    rows = among.order_by().values_list("pk", "code", "flexible_w", "utilisation_price")
    ranks = {pk: rules.rank(Offer(code, w, price, frozenset())) for pk, code, w, price in rows}
    ranked, count = sorted(ranks, key=ranks.__getitem__), _FIRST_LOOK
    while count < len(ranked):
        proposal = _proposal(among.filter(pk__in=ranked[:count]), period, power_w, now)
        if not proposal.shortfall_w:
            return proposal
        count *= 8
    return _proposal(among, period, power_w, now)


@transaction.atomic
def confirm_next_offer(
    *, need: Need, start: int, choice: Mapping[int, int], now: datetime, by: Actor
) -> None:
    """Issue the offer that the board showed. If it was issued already, do nothing."""
    require(by, Role.DISPATCHER)
    checks.lock_units(choice)
    need = Need.objects.select_for_update(no_key=True).get(pk=need.pk)
    issued = need.instructions.filter(start=start_of(start), cancelled=False, declined=False)
    if choice and choice.items() <= set(issued.values_list("contract", "power_w")):
        return
    offer = next_offer(need, now)
    same_start = offer if offer and offer.period.start == start else None
    _issue(_check_unchanged(same_start, choice), need, now, by)


def _check_unchanged(proposal: Proposal | None, choice: Mapping[int, int]) -> Proposal:
    if not (proposal and choice and proposal.choice == choice):
        raise errors.ProposalChanged(
            gettext_noop("Nothing was issued: the units available have changed. Look again.")
        )
    return proposal


def _issue(proposal: Proposal, need: Need, now: datetime, by: Actor) -> None:
    for line in proposal.lines:
        issue_instruction(
            contract=line.contract,
            kind=Kind.SERVICE,
            period=proposal.period,
            power_w=line.power_w,
            need=need,
            now=now,
            by=by,
        )
