from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.access.roles import Role
from flex.api.actions import Action
from flex.api.fields import (
    ClosedInput,
    EurosField,
    IdField,
    InstantField,
    Output,
    QuarterStartField,
    choice_of,
)
from flex.api.paging import Filters
from flex.api.problems import Problem
from flex.api.scopes import Scope
from flex.assets.rules import Direction
from tenders.reserves.days.api import READERS, DayView
from tenders.reserves.days.queries import active_units
from tenders.reserves.days.serializers import (
    MegaField,
    TenthsField,
    UnitFilters,
    by_day,
    period_field,
)
from tenders.reserves.restrictions import queries
from tenders.reserves.restrictions.models import Origin, Restriction, RestrictionAward, Stage
from tenders.reserves.restrictions.needs import operations
from tenders.reserves.restrictions.needs.solving import Need, Proposal, propose

READ, OPERATE, DISPATCHERS = Scope.RESERVES_READ, Scope.RESERVES_OPERATE, (Role.DISPATCHER,)


class RestrictionNeedSerializer(ClosedInput):
    stage = choice_of(Stage.values)
    direction = choice_of(Direction)
    first_period = period_field()
    last_period = period_field()
    need_mw = TenthsField(source="need_tenths")
    units = serializers.ListField(
        child=serializers.CharField(max_length=40), min_length=1, max_length=500
    )
    grounds = serializers.CharField(max_length=200)


class NewRestrictionSerializer(RestrictionNeedSerializer):
    digest = serializers.CharField(max_length=64, help_text="That of the proposal to confirm.")


class RestrictionWithdrawalSerializer(ClosedInput):
    reason = serializers.CharField(max_length=200)


class TakenPairSerializer(Output):
    unit = serializers.CharField(source="unit.code")
    period = serializers.IntegerField(source="number")
    pair = serializers.IntegerField(source="pair_id", allow_null=True)
    origin = choice_of(Origin.values)
    mw = TenthsField(source="tenths")
    price = EurosField(source="price_cents")
    programme_mw = MegaField(source="level_w", help_text="Net injection after the solution.")
    tags = serializers.ListField(child=serializers.CharField(), help_text="`udo` or `udl`.")


class RestrictionAwardSerializer(TakenPairSerializer):
    id = serializers.IntegerField()
    restriction = serializers.IntegerField(source="restriction_id")
    direction = choice_of(Direction, source="restriction.direction")
    start = QuarterStartField()
    end = QuarterStartField()
    withdrawn_at = InstantField(source="restriction.withdrawn_at", allow_null=True)


class RestrictionProposalSerializer(Output):
    digest = serializers.CharField()
    shortfall_mw = TenthsField(source="restriction.shortfall_tenths")
    unprogrammed = serializers.ListField(child=serializers.CharField())
    awards = TakenPairSerializer(many=True)


class RestrictionSerializer(Output):
    id = serializers.IntegerField()
    market_day = serializers.IntegerField(source="market_day_id")
    stage = choice_of(Stage.values)
    direction = choice_of(Direction)
    start = QuarterStartField()
    end = QuarterStartField()
    need_mw = TenthsField(source="need_tenths")
    shortfall_mw = TenthsField(source="shortfall_tenths", help_text="In its worst period.")
    grounds = serializers.CharField()
    ordered_at = InstantField()
    withdrawn_at = InstantField(allow_null=True)


class RestrictionFilters(Filters):
    day = by_day("market_day__day")


class RestrictionAwardFilters(UnitFilters):
    restriction = IdField(required=False)
    day = by_day("restriction__market_day__day")


class NeedView(DayView):
    def need(self, body: dict[str, Any]) -> Need:
        codes = set(body.pop("units"))
        units = list(active_units(self.request.user).filter(code__in=codes))
        if len(units) < len(codes):
            raise Problem.about("units", "No unit has one of these codes.", code="not_found")
        periods = range(body.pop("first_period"), body.pop("last_period") + 1)
        return Need(periods=periods, units=units, **body)


class ProposeSolution(NeedView):
    @Action(
        OPERATE, DISPATCHERS, takes=RestrictionNeedSerializer, gives=RestrictionProposalSerializer
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Proposal:
        """See the cheapest valid pairs for a need. Nothing is ordered."""
        return propose(self.market_day(pk), self.need(body), self.now)


class ConfirmSolution(NeedView):
    @Action(
        OPERATE,
        DISPATCHERS,
        takes=NewRestrictionSerializer,
        gives=RestrictionSerializer,
        status=201,
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Restriction:
        """Order a proposed solution. It is refused if the solution has changed since."""
        day, digest = self.market_day(pk), body.pop("digest")
        return operations.confirm_solution(
            market_day=day, need=self.need(body), digest=digest, now=self.now, by=request.user
        )


class WithdrawSolution(DayView):
    @Action(
        OPERATE, DISPATCHERS, takes=RestrictionWithdrawalSerializer, gives=RestrictionSerializer
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Restriction:
        """Withdraw a restriction's solution, in all its periods."""
        solved = get_object_or_404(queries.visible_to(request.user), pk=pk)
        operations.withdraw(restriction=solved, **body, now=self.now, by=request.user)
        return Restriction.objects.get(pk=pk)


class Restrictions(DayView):
    @Action(READ, READERS, filters=RestrictionFilters, gives=RestrictionSerializer)
    def get(self, request: Request) -> QuerySet[Restriction]:
        """List technical restrictions. A provider gets those that moved its units."""
        return queries.visible_to(request.user)


class RestrictionAwards(DayView):
    @Action(READ, READERS, filters=RestrictionAwardFilters, gives=RestrictionAwardSerializer)
    def get(self, request: Request) -> QuerySet[RestrictionAward]:
        """List what restrictions took of each pair, with the units' tags."""
        return queries.awards_visible_to(request.user)


_DAY, _ALL = "reserves/days/<int:pk>/restrictions/", "reserves/restrictions/"
urlpatterns = [
    path(f"{_DAY}proposal/", ProposeSolution.as_view(), name="propose_restriction"),
    path(_DAY, ConfirmSolution.as_view(), name="confirm_restriction"),
    path(_ALL, Restrictions.as_view(), name="restrictions"),
    path(f"{_ALL}awards/", RestrictionAwards.as_view(), name="restriction_awards"),
    path(f"{_ALL}<int:pk>/withdraw/", WithdrawSolution.as_view(), name="withdraw_restriction"),
]
