from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF, Role
from flex.api.actions import Action
from flex.api.problems import named_by
from flex.api.scopes import Scope
from flex.api.views import ApiView
from tenders.contracts import queries as contracts
from tenders.dispatch import availability, errors, queries
from tenders.dispatch import serializers as shapes
from tenders.dispatch.announcements import ACTING_MEMBERS
from tenders.dispatch.models import AvailabilityNotice, Unavailability

READERS = (*STAFF, *MEMBERS)
DECLARERS = (*ACTING_MEMBERS, *availability.RECORDERS)


class AvailabilityNotices(ApiView):
    @Action(
        Scope.INSTRUCTIONS_READ,
        READERS,
        filters=shapes.UnitSpanFilters,
        gives=shapes.AvailabilityNoticeSerializer,
    )
    def get(self, request: Request) -> QuerySet[AvailabilityNotice]:
        """List the availability notices of Dynamic units."""
        return queries.notices_visible_to(request.user).select_related("contract")

    @Action(
        Scope.INSTRUCTIONS_WRITE,
        (Role.DISPATCHER,),
        takes=shapes.NewAvailabilityNoticeSerializer,
        gives=shapes.WholeAvailabilityNoticeSerializer,
        status=201,
        refusals={
            errors.NotDynamic: "contract",
            errors.InvalidPeriod: "end",
            errors.OutsideWindows: "start",
            errors.TooLate: "start",
        },
    )
    def post(self, request: Request, body: dict[str, Any]) -> AvailabilityNotice:
        """Tell a Dynamic unit to be available."""
        body["contract"] = named_by("contract", contracts.visible_to(request.user), body)
        return availability.send_notice(**body, now=self.now, by=request.user)


class OneAvailabilityNotice(ApiView):
    @Action(Scope.INSTRUCTIONS_READ, READERS, gives=shapes.WholeAvailabilityNoticeSerializer)
    def get(self, request: Request, pk: int) -> AvailabilityNotice:
        """Read an availability notice, with the days for which it came too late."""
        return get_object_or_404(queries.notices_visible_to(request.user), pk=pk)


class Unavailabilities(ApiView):
    @Action(
        Scope.CONTRACTS_READ,
        READERS,
        filters=shapes.UnitSpanFilters,
        gives=shapes.UnavailabilitySerializer,
    )
    def get(self, request: Request) -> QuerySet[Unavailability]:
        """List the periods in which units are unavailable."""
        return queries.unavailabilities_visible_to(request.user).select_related("contract")

    @Action(
        Scope.UNAVAILABILITY_WRITE,
        DECLARERS,
        takes=shapes.NewUnavailabilitySerializer,
        gives=shapes.UnavailabilitySerializer,
        status=201,
        refusals={errors.InvalidPeriod: "end", errors.ReasonNeeded: "reason"},
    )
    def post(self, request: Request, body: dict[str, Any]) -> Unavailability:
        """Declare a unit unavailable.

        The quarter-hours that it touches earn no availability. It declines no instruction.
        """
        body["contract"] = named_by("contract", contracts.visible_to(request.user), body)
        return availability.declare_unavailability(**body, now=self.now, by=request.user)


class WithdrawUnavailability(ApiView):
    @Action(
        Scope.UNAVAILABILITY_WRITE,
        DECLARERS,
        takes=shapes.WithdrawalSerializer,
        gives=shapes.UnavailabilitySerializer,
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Unavailability:
        """Withdraw what is still ahead of an unavailability."""
        span = get_object_or_404(queries.unavailabilities_visible_to(request.user), pk=pk)
        return availability.withdraw_unavailability(
            unavailability=span, **body, now=self.now, by=request.user
        )


urlpatterns = [
    path("availability-notices/", AvailabilityNotices.as_view(), name="notices"),
    path("availability-notices/<int:pk>/", OneAvailabilityNotice.as_view(), name="notice"),
    path("unavailability/", Unavailabilities.as_view(), name="unavailability"),
    path(
        "unavailability/<int:pk>/withdraw/",
        WithdrawUnavailability.as_view(),
        name="withdraw_unavailability",
    ),
]
