"""The dispatch desk, for the operator's control system."""

from typing import Any
from uuid import uuid4

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.access.roles import STAFF, Role
from flex.api import fields
from flex.api.actions import Action
from flex.api.fields import IdField, Input, InstantField, KiloField, Output, choice_of
from flex.api.paging import SpanFilters
from flex.api.problems import Problem, named_by
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.assets.rules import Direction
from flex.calendar.rules import quarter_at
from flex.zones import queries as zones
from tenders.contracts.serializers import PER_MWH
from tenders.dispatch import checks, desk, errors
from tenders.dispatch.models import Need
from tenders.dispatch.queries import needs_visible_to
from tenders.dispatch.rules import LEAST_POWER_W
from tenders.dispatch.serializers import InstructionSerializer

DISPATCHERS = (Role.DISPATCHER,)
MOST_LINES = 5_000
_REFUSALS = {errors.InvalidPeriod: "end", errors.TooLate: "start"}


class ProposedLineSerializer(Output):
    contract = serializers.IntegerField(source="contract.pk")
    unit = serializers.CharField(source="contract.code")
    power_kw = KiloField(source="power_w")
    utilisation_price = fields.PriceField(source="contract.utilisation_price", help_text=PER_MWH)
    cost_eur = fields.EurosField(source="cents", help_text="If it delivers exactly that.")


class LeftOutSerializer(Output):
    contract = serializers.IntegerField()
    unit = serializers.CharField()
    reason = serializers.CharField()


class DispatchOfferSerializer(Output):
    start = fields.QuarterStartField()
    end = fields.QuarterStartField()
    power_kw = KiloField()
    shortfall_kw = KiloField()
    cost_eur = fields.EurosField()
    lines = ProposedLineSerializer(many=True, help_text="Cheapest first.")
    left_out = LeftOutSerializer(many=True)


class ProposalSerializer(DispatchOfferSerializer):
    zone = serializers.IntegerField()
    direction = choice_of(Direction)
    token = serializers.UUIDField(help_text="Confirming it twice issues nothing more.")


class SoughtSerializer(Input):
    zone = IdField()
    direction = choice_of(Direction)
    start = fields.QuarterField()
    end = fields.QuarterField()
    power_kw = fields.PowerField()

    def validate_power_kw(self, power_w: int) -> int:
        if power_w < LEAST_POWER_W:
            raise serializers.ValidationError("Give the power that is needed.")
        return power_w


class ChosenLineSerializer(Input):
    contract = IdField()
    power_kw = fields.PowerField()


class ChoiceSerializer(Input):
    start = fields.QuarterField()
    lines = serializers.ListField(child=ChosenLineSerializer(), max_length=MOST_LINES)

    def validate_lines(self, lines: list[dict[str, int]]) -> dict[int, int]:
        choice = {line["contract"]: line["power_kw"] for line in lines}
        if not lines or len(choice) < len(lines):
            raise serializers.ValidationError("Give one or more units, each of them once.")
        return choice


class ConfirmationSerializer(SoughtSerializer, ChoiceSerializer):
    token = serializers.UUIDField()


class NeedSerializer(Output):
    id = serializers.IntegerField()
    zone = serializers.IntegerField(source="zone_id")
    direction = choice_of(Direction)
    start = InstantField()
    end = InstantField()
    power_kw = KiloField(source="power_w")
    uncovered_kw = serializers.SerializerMethodField(
        help_text="What no unit took, or what was declined or left unanswered at the start."
    )
    instructions = InstructionSerializer(many=True)

    def get_uncovered_kw(self, need: Need) -> str:
        return KiloField().to_representation(desk.uncovered_w(need, self.context["now"]))


class NeedFilters(SpanFilters):
    zone = IdField(required=False)


def _shown(proposal: desk.Proposal) -> dict[str, object]:
    return {
        "start": proposal.period.start,
        "end": proposal.period.end,
        "power_kw": proposal.power_w,
        "shortfall_kw": proposal.shortfall_w,
        "cost_eur": proposal.cents,
        "lines": proposal.lines,
        "left_out": [
            {"contract": unit.pk, "unit": unit.code, "reason": reason}
            for unit, reason in proposal.left_out
        ],
    }


class _DeskView(ApiView):
    def sought(self, values: dict[str, Any]) -> dict[str, Any]:
        return {
            "zone": named_by("zone", zones.visible_to(self.request.user), values),
            "direction": values["direction"],
            "period": checks.period_between(values["start"], values["end"]),
            "power_w": values["power_kw"],
        }

    def needs(self) -> QuerySet[Need]:
        return needs_visible_to(self.request.user).prefetch_related("instructions__contract")

    def need(self, pk: int) -> Need:
        return get_object_or_404(self.needs(), pk=pk)


class DispatchProposal(_DeskView):
    @Action(
        Scope.INSTRUCTIONS_WRITE,
        DISPATCHERS,
        query=SoughtSerializer,
        gives=ProposalSerializer,
        refusals=_REFUSALS,
    )
    def get(self, request: Request, query: dict[str, Any]) -> dict[str, object]:
        """Propose the cheapest units for a need.

        Nothing is issued or reserved. To confirm the proposal, post it as it is to the needs.
        """
        return query | _shown(desk.propose(**self.sought(query), now=self.now)) | {"token": uuid4()}


class Needs(_DeskView):
    @Action(Scope.INSTRUCTIONS_READ, STAFF, filters=NeedFilters, gives=NeedSerializer)
    def get(self, request: Request) -> QuerySet[Need]:
        """List the confirmed proposals, with their instructions."""
        return self.needs()

    @Action(
        Scope.INSTRUCTIONS_WRITE,
        DISPATCHERS,
        takes=ConfirmationSerializer,
        gives=NeedSerializer,
        status=201,
        refusals=_REFUSALS,
    )
    def post(self, request: Request, body: dict[str, Any]) -> Need:
        """Confirm a proposal.

        All of its instructions are issued or, if the units available have changed, none.
        """
        sought = self.sought(body)
        need = desk.confirm_proposal(
            **sought, choice=body["lines"], token=body["token"], now=self.now, by=request.user
        )
        if any(getattr(need, name) != value for name, value in sought.items()):
            raise Problem.about("token", "It confirmed another proposal.", code="token_reused")
        return self.need(need.pk)


class OneNeed(_DeskView):
    @Action(Scope.INSTRUCTIONS_READ, STAFF, gives=NeedSerializer)
    def get(self, request: Request, pk: int) -> Need:
        """Read a confirmed proposal."""
        return self.need(pk)


class NextOffer(_DeskView):
    @Action(Scope.INSTRUCTIONS_WRITE, DISPATCHERS, gives=DispatchOfferSerializer)
    def get(self, request: Request, pk: int) -> dict[str, object]:
        """Propose the next units for what a need lacks."""
        if (offer := desk.next_offer(self.need(pk), self.now)) is None:
            raise Problem(404, "nothing_lacking", "The need is covered, or its time is over.")
        return _shown(offer)

    @Action(Scope.INSTRUCTIONS_WRITE, DISPATCHERS, takes=ChoiceSerializer, gives=NeedSerializer)
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Need:
        """Confirm the next units. Post their offer as it is."""
        desk.confirm_next_offer(
            need=self.need(pk),
            start=quarter_at(body["start"]),
            choice=body["lines"],
            now=self.now,
            by=request.user,
        )
        return self.need(pk)


urlpatterns = [
    path("dispatch/proposal/", DispatchProposal.as_view(), name="proposal"),
    path("dispatch/needs/", Needs.as_view(), name="needs"),
    path("dispatch/needs/<int:pk>/", OneNeed.as_view(), name="need"),
    path("dispatch/needs/<int:pk>/offer/", NextOffer.as_view(), name="next_offer"),
]
