from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF, Viewer, access_of
from flex.api.actions import Action
from flex.api.problems import Problem
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.calendar.rules import Days
from settlement.explanation.page import Explanation
from settlement.payments import queries
from settlement.payments import serializers as shapes
from settlement.payments.models import DayResult, InstructionResult
from settlement.payments.rules.totals import UnitTotals
from tenders.contracts import queries as contracts
from tenders.dispatch import queries as instructions

READERS = (*STAFF, *MEMBERS)


def no_right(cpes: list[str]) -> Problem:
    detail = f"Your right to these CPEs is not confirmed for this period: {', '.join(cpes)}."
    return Problem(403, "right_not_confirmed", detail)


def _within_rights(result: InstructionResult, user: Viewer) -> InstructionResult:
    explanation = Explanation(result, for_staff=access_of(user).is_staff)
    if explanation.barred_cpes:
        raise no_right(explanation.barred_cpes)
    result.outcome = explanation.visible_outcome
    return result


class Results(ApiView):
    @Action(
        Scope.RESULTS_READ,
        READERS,
        filters=shapes.InstructionResultFilters,
        gives=shapes.InstructionResultSerializer,
    )
    def get(self, request: Request) -> QuerySet[InstructionResult]:
        """List what instructions earned, or why they are pending."""
        return queries.visible_to(request.user)


class OneResult(ApiView):
    @Action(Scope.RESULTS_READ, READERS, gives=shapes.WholeInstructionResultSerializer)
    def get(self, request: Request, pk: int) -> InstructionResult:
        """Read one version of a result, with its quarter-hours and baseline."""
        result = get_object_or_404(queries.visible_to(request.user), pk=pk)
        return _within_rights(result, request.user)


class CurrentResult(ApiView):
    @Action(Scope.RESULTS_READ, READERS, gives=shapes.WholeInstructionResultSerializer)
    def get(self, request: Request, pk: int) -> InstructionResult:
        """Read an instruction's current result, with its quarter-hours and baseline."""
        instruction = get_object_or_404(instructions.visible_to(request.user), pk=pk)
        if instruction.cancelled:
            raise Problem(404, "cancelled", "It was cancelled, so it has no result.")
        results = queries.visible_to(request.user).filter(instruction=instruction, is_current=True)
        if (result := results.first()) is None:
            raise Problem(404, "not_settled", "The first daily run after its end works it out.")
        return _within_rights(result, request.user)


class DayResults(ApiView):
    @Action(
        Scope.RESULTS_READ,
        READERS,
        filters=shapes.DayResultFilters,
        gives=shapes.DayResultSerializer,
    )
    def get(self, request: Request) -> QuerySet[DayResult]:
        """List units' days: the availability that is paid, and why any is lost or forfeited."""
        return queries.days_visible_to(request.user)


class Earnings(ApiView):
    @Action(
        Scope.RESULTS_READ,
        READERS,
        query=shapes.MonthSerializer,
        gives=shapes.UnitEarningsSerializer,
    )
    def get(self, request: Request, pk: int, query: dict[str, Any]) -> UnitTotals:
        """Read what a unit has earned in a month, by the current results."""
        contract = get_object_or_404(contracts.visible_to(request.user), pk=pk)
        return queries.unit_totals([contract], Days.month_of(query["month"]))[0]


urlpatterns = [
    path("results/", Results.as_view(), name="results"),
    path("results/days/", DayResults.as_view(), name="day_results"),
    path("results/<int:pk>/", OneResult.as_view(), name="result"),
    path("instructions/<int:pk>/result/", CurrentResult.as_view(), name="current_result"),
    path("contracts/<int:pk>/earnings/", Earnings.as_view(), name="earnings"),
]
