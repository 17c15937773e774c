"""Random corrections between closings, against amounts that are worked out here by hand."""

import random
from collections import Counter
from datetime import UTC, date, datetime, timedelta

import pytest

from flex.access.roles import SYSTEM
from flex.calendar.rules import Days
from flex.providers.models import Provider
from settlement.closing.operations import review_payments
from settlement.closing.queries import results_to_review
from settlement.statements.models import EvidenceFile, Line, Statement
from settlement.statements.operations import discard_draft
from tenders.dispatch.availability import withdraw_unavailability
from tenders.dispatch.records import record_unavailability, revise_instruction
from tests.factories.statements import after, approve, batteries, called, deliver, prepare, settle

# Winter months, in which Lisbon is on UTC.
MONTHS = [
    date(2025, 11, 1),
    date(2025, 12, 1),
    date(2026, 1, 1),
    date(2026, 2, 1),
    date(2026, 3, 1),
]
DAYS = Days(date(2025, 11, 26), date(2026, 1, 5))
POWERS = (59, 60, 77, 100, 133, 140, 141, -90)


def evening(day):
    return datetime(day.year, day.month, day.day, 18, tzinfo=UTC)


class Market:
    def __init__(self, chance):
        self.chance = chance
        providers = [Provider.objects.create(name=name) for name in "AB"]
        self.units = [batteries(one, days=DAYS) for one in (*providers, providers[0])]
        self.kw, self.withheld, self.unavailable = {}, set(), []
        for _ in range(6):
            self.call()

    def call(self):
        unit, start = self.chance.choice(self.units), evening(self.chance.choice(list(DAYS)))
        if not unit.instructions.filter(start=start).exists():
            kw = self.chance.choice((*POWERS, None, None))
            self.kw[called(unit, kw, start, code=f"I{unit.instructions.count()}")] = kw

    def correct(self):
        instruction = self.chance.choice(list(self.kw))
        self.kw[instruction] = self.chance.choice(POWERS)
        deliver(instruction, self.kw[instruction])

    def cancel(self):
        instruction = self.chance.choice(list(self.kw))
        if len(self.kw) > 3:
            revise_instruction(instruction, cause="cancelled", cancelled=True, by=SYSTEM)
            del self.kw[instruction]

    def lose_an_hour(self):
        unit, start = self.chance.choice(self.units), evening(self.chance.choice(list(DAYS)))
        span = {"start": start, "end": start + timedelta(hours=1)}
        self.unavailable.append(record_unavailability(contract=unit, **span, by=SYSTEM))

    def restore_an_hour(self):
        if self.unavailable:
            span, now = self.unavailable.pop(0), after(MONTHS[-1])
            withdraw_unavailability(unavailability=span, in_error=True, now=now, by=SYSTEM)

    def change(self, times):
        changes = [self.call, self.cancel, self.lose_an_hour, self.restore_an_hour]
        for one in self.chance.choices([*changes, self.correct], [1, 1, 2, 1, 4], k=times):
            one()

    def prepare(self, month):
        settle(month)
        for result in results_to_review(month):
            withhold = self.chance.random() < 0.5
            (self.withheld.add if withhold else self.withheld.discard)(result.instruction)
            review_payments(
                results=[result], withhold=withhold, reason="Seen", now=after(month), by=SYSTEM
            )
        return prepare(month)

    def owed(self, month):
        """Return cents by unit and month: 1 € for each hour available, and 30 cents a kWh."""
        owed = Counter()
        for unit in self.units:
            for day in DAYS:
                lost = any((s.contract, s.start) == (unit, evening(day)) for s in self.unavailable)
                owed[unit.code, day.replace(day=1)] += 200 if lost else 300
        for instruction, kw in self.kw.items():
            kwh = abs(kw or 0)
            if kwh >= 60 and instruction not in self.withheld:
                its_month = instruction.start.date().replace(day=1)
                owed[instruction.contract.code, its_month] += 30 * (100 if kwh > 140 else kwh)
        return {key: cents for key, cents in owed.items() if key[1] <= month}


def frozen(statement):
    files = EvidenceFile.objects.filter(statement=statement).values_list("sha256", "content")
    return (
        Statement.objects.values().get(pk=statement.pk),
        list(statement.lines.values()),
        [(checksum, bytes(content)) for checksum, content in files],
    )


@pytest.mark.django_db
@pytest.mark.parametrize("seed", range(2))
def test_statements_never_change_have_no_gaps_and_total_the_latest_results(seed):
    market, issued = Market(random.Random(seed)), {}
    for month in MONTHS:
        market.change(4)
        draft = market.prepare(month)
        if market.chance.random() < 0.3:
            discard_draft(closing=draft, by=SYSTEM)
            market.change(2)
            draft = market.prepare(month)
        issued |= {one: frozen(one) for one in approve(draft).statements.all()}
        Provider.objects.update(name=f"Renamed in {month}")

        stated, owed = Counter(), market.owed(month)
        for line in Line.objects.all():
            stated[line.unit, line.month] += line.cents
        assert stated == owed
        assert sum(one.net_cents for one in issued) == sum(owed.values())
        for file in EvidenceFile.objects.filter(statement__month=month):
            assert file.cents == owed[file.unit, file.month]
        assert all(frozen(one) == then for one, then in issued.items())
    numbers = sorted(one.number for one in issued)
    assert numbers == [f"FLX-{n:06}" for n in range(1, Statement.objects.count() + 1)]
    corrections = Line.objects.filter(part="correction")
    assert corrections
    assert all(line.cause for line in corrections)
