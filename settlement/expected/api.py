from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from baseline.rules.explanation import Method
from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import Action
from flex.api.fields import KiloField, Output, QuarterStartField, choice_of
from flex.api.problems import Problem
from flex.api.scopes import Scope
from flex.api.views import ApiView
from settlement.expected.queries import barred_cpes, expected_baseline
from settlement.expected.rules import Caveat, Expected
from settlement.payments.api import no_right
from tenders.dispatch.queries import visible_to


class ExpectedQuarterSerializer(Output):
    """The powers that can be null are net import, and null while the baseline is unknown."""

    start = QuarterStartField(source="quarter")
    instructed_kw = KiloField(source="instructed_w")
    least_move_kw = KiloField(source="least_move_w")
    most_move_kw = KiloField(source="most_move_w")
    baseline_kw = KiloField(source="baseline_w", allow_null=True)
    aim_kw = KiloField(source="aim_w", allow_null=True)
    lowest_kw = KiloField(source="lowest_w", allow_null=True)
    highest_kw = KiloField(source="highest_w", allow_null=True)


class ExpectedShareSerializer(Output):
    method = choice_of(Method)
    assets = serializers.IntegerField(help_text="How many take this method.")
    adjustment_kw = KiloField(source="adjustment_w", allow_null=True)


class ExpectedBaselineSerializer(Output):
    provisional = serializers.BooleanField(default=True, help_text="Always: only a result counts.")
    known = serializers.BooleanField(source="is_known")
    caveats = serializers.ListField(child=choice_of(Caveat))
    shares = ExpectedShareSerializer(many=True)
    quarter_hours = ExpectedQuarterSerializer(many=True)


class ExpectedBaseline(ApiView):
    @Action(Scope.RESULTS_READ, (*STAFF, *MEMBERS), gives=ExpectedBaselineSerializer)
    def get(self, request: Request, pk: int) -> Expected:
        """Read an instruction's provisional baseline, and the band to stay in."""
        instruction = get_object_or_404(visible_to(request.user), pk=pk)
        if cpes := barred_cpes(instruction, request.user):
            raise no_right(cpes)
        expected = expected_baseline(instruction)
        if expected is None:
            raise Problem(404, "no_baseline", "It was cancelled or declined.")
        return expected


urlpatterns = [path("instructions/<int:pk>/baseline/", ExpectedBaseline.as_view(), name="baseline")]
