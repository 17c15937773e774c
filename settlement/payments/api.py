from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import Action
from flex.api.problems import Problem
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.calendar.rules import Days
from settlement.payments import queries
from settlement.payments import serializers as shapes
from settlement.payments.models import DayResult, InstructionResult
from settlement.payments.rules.totals import UnitTotals
from tenders.contracts import queries as contracts
from tenders.dispatch import queries as instructions

READERS = (*STAFF, *MEMBERS)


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
        return get_object_or_404(queries.visible_to(request.user), pk=pk)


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
        return result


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
