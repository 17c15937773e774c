"""The local flexibility market as a kind of statement."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date, datetime

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy

from flex.access.roles import Actor
from flex.calendar.rules import Days, start_of
from flex.errors import Message
from flex.web import formats
from settlement.closing import items, operations, queries, wording
from settlement.closing.proofs import proofs_for
from settlement.payments.models import DayResult, InstructionResult
from settlement.payments.rules.availability import availability_cents
from settlement.runs.operations import run_settlement
from settlement.statements.kinds import Kind, Proof
from settlement.statements.models import Line
from settlement.statements.rules import Entry, Identity, Item
from tenders.dispatch import rules as dispatch
from tenders.dispatch.availability import withdraw_unavailability
from tenders.dispatch.models import Unavailability


class Flexibility(Kind):
    code = "flexibility"
    prefix = "FLX"
    title = gettext_lazy("Statement of flexibility services")
    closing_route = "settlement:closing"
    headings = wording.HEADINGS

    def first_day_with_results(self, since: date) -> date | None:
        services = InstructionResult.objects.filter(instruction__kind=dispatch.Kind.SERVICE)
        firsts = [
            rows.filter(is_current=True, day__gte=since)
            .order_by("day")
            .values_list("day", flat=True)
            .first()
            for rows in (DayResult.objects.all(), services)
        ]
        return min(filter(None, firsts), default=None)

    def obstacles(self, month: date) -> list[Message]:
        return queries.obstacles(month)

    def items(self, days: Days, stated: Mapping[Identity, Item]) -> Iterable[Item]:
        return items.items_up_to(days.last.replace(day=1), stated)

    def proofs(
        self, entries: Sequence[Entry], items: Sequence[Item], *, now: datetime
    ) -> Iterable[Proof]:
        return proofs_for(entries, items, now)

    def current_cents(self, line: Line) -> int:
        if line.heading == items.AVAILABILITY:
            return availability_cents(items.day_outcomes(line.details["contract_id"], line.month))
        return result.cents if (result := _result(line)) else 0

    def note(self, line: Line) -> str:
        return " ".join(wording.notes(line.details))

    def explanation_url(self, line: Line) -> str:
        details = line.details
        if line.heading == items.AVAILABILITY:
            return reverse("settlement:unit-month", args=[details["contract_id"], line.month])
        version = [details["instruction_id"], details["result_version"]]
        return reverse("settlement:instruction-result", args=version)

    def remedies(self, line: Line) -> dict[str, str]:
        if line.heading == items.AVAILABILITY:
            text = gettext("Remove the unavailability of %(span)s")
            return {
                str(one.pk): text % {"span": formats.span(one.period)}
                for one in _unavailabilities(line)
            }
        found = {}
        if (result := _result(line)) and result.outcome.withheld and not result.outcome.pending:
            found["release"] = gettext("Lift the withholding")
        if result and result.outcome.excluded_cpes:
            found["include"] = gettext("Count the excluded assets again")
        return found

    def remedy(
        self, line: Line, codes: Collection[str], *, reason: str, now: datetime, by: Actor
    ) -> None:
        if line.heading == items.AVAILABILITY:
            for span in _unavailabilities(line).filter(pk__in=codes):
                withdraw_unavailability(unavailability=span, in_error=True, now=now, by=by)
        if "release" in codes and (result := _result(line)):
            operations.review_payments(
                results=[result], withhold=False, reason=reason, now=now, by=by
            )
        if "include" in codes and (result := _result(line)):
            operations.exclude_assets(result=result, cpes=(), reason=reason, now=now, by=by)
        if not queries.is_settled(line.month):
            run_settlement(now=now, by=by)


def _result(line: Line) -> InstructionResult | None:
    rows = queries.service_results(line.month).filter(day__gte=line.month)
    return rows.filter(instruction=line.details["instruction_id"]).first()


def _unavailabilities(line: Line) -> QuerySet[Unavailability]:
    month = Days.month_of(line.month).period
    return Unavailability.objects.filter(
        contract=line.details["contract_id"],
        start__lt=start_of(month.end),
        end__gt=start_of(month.start),
    ).order_by("start")
