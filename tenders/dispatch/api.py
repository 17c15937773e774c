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
from tenders.dispatch import availability_api, checks, desk_api, errors, operations, queries
from tenders.dispatch import serializers as shapes
from tenders.dispatch.announcements import ACTING_MEMBERS
from tenders.dispatch.models import Instruction, InstructionVersion
from tenders.dispatch.rules import Kind
from tenders.dispatch.serializers import InstructionSerializer

READERS = (*STAFF, *MEMBERS)
DISPATCHERS = (Role.DISPATCHER,)
_REFUSALS = {
    errors.InvalidPeriod: "end",
    errors.ShortNotice: "start",
    errors.OutsideWindows: "start",
    errors.InvalidPower: "power_kw",
}
_answers = Action(
    Scope.INSTRUCTIONS_ANSWER,
    ACTING_MEMBERS,
    takes=shapes.AnswerSerializer,
    gives=InstructionSerializer,
)


def _changes(takes: Any) -> Action:
    return Action(
        Scope.INSTRUCTIONS_WRITE,
        DISPATCHERS,
        takes=takes,
        gives=InstructionSerializer,
        refusals=_REFUSALS,
    )


class _InstructionView(ApiView):
    def instruction(self, pk: int) -> Instruction:
        return get_object_or_404(queries.visible_to(self.request.user), pk=pk)

    def step_on(self, pk: int) -> dict[str, Any]:
        return {"instruction": self.instruction(pk), "now": self.now, "by": self.request.user}


class Instructions(ApiView):
    @Action(
        Scope.INSTRUCTIONS_READ,
        READERS,
        filters=shapes.InstructionFilters,
        gives=InstructionSerializer,
    )
    def get(self, request: Request) -> QuerySet[Instruction]:
        """List instructions."""
        own = [field.name for field in Instruction._meta.concrete_fields]
        rows = queries.visible_to(request.user).select_related("contract")
        rows = rows.only(*own, "contract__code", "contract__direction")
        return queries.with_status(rows, self.now)

    @Action(
        Scope.INSTRUCTIONS_WRITE,
        DISPATCHERS,
        takes=shapes.NewInstructionSerializer,
        gives=InstructionSerializer,
        status=201,
        refusals=_REFUSALS,
    )
    def post(self, request: Request, body: dict[str, Any]) -> Instruction:
        """Issue a service instruction to one unit.

        It must give the unit its notice, lie in its windows, ask for no more than its power, and
        overlap no other instruction on its meters.
        """
        return operations.issue_instruction(
            contract=named_by("contract", contracts.visible_to(request.user), body),
            kind=Kind.SERVICE,
            period=checks.period_between(body["start"], body["end"]),
            power_w=body["power_kw"],
            now=self.now,
            by=request.user,
        )


class InstructionVersions(ApiView):
    @Action(
        Scope.INSTRUCTIONS_READ,
        READERS,
        filters=shapes.InstructionVersionFilters,
        gives=shapes.InstructionVersionSerializer,
    )
    def get(self, request: Request) -> QuerySet[InstructionVersion]:
        """List what happened to instructions: each issue, answer and change."""
        return InstructionVersion.objects.filter(instruction__in=queries.visible_to(request.user))


class OneInstruction(_InstructionView):
    @Action(Scope.INSTRUCTIONS_READ, READERS, gives=InstructionSerializer)
    def get(self, request: Request, pk: int) -> Instruction:
        """Read an instruction."""
        return self.instruction(pk)


class AcceptInstruction(_InstructionView):
    @_answers
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Instruction:
        """Accept an instruction."""
        return operations.answer_instruction(accept=True, **body, **self.step_on(pk))


class DeclineInstruction(_InstructionView):
    @_answers
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Instruction:
        """Decline an instruction. That is final."""
        return operations.answer_instruction(accept=False, **body, **self.step_on(pk))


class AmendInstruction(_InstructionView):
    @_changes(shapes.AmendmentSerializer)
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Instruction:
        """Amend an instruction.

        Send only what changes. It takes effect at a quarter-hour that is still ahead.
        """
        return operations.amend_instruction(**body, **self.step_on(pk))


class CancelInstruction(_InstructionView):
    @_changes(shapes.ReasonSerializer)
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Instruction:
        """Cancel an instruction that has not started."""
        return operations.cancel_instruction(**body, **self.step_on(pk))


class CeaseInstruction(_InstructionView):
    @_changes(shapes.CessationSerializer)
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Instruction:
        """End an instruction early."""
        return operations.cease_instruction(**body, **self.step_on(pk))


urlpatterns = [
    path("instructions/", Instructions.as_view(), name="instructions"),
    path("instructions/versions/", InstructionVersions.as_view(), name="instruction_versions"),
    path("instructions/<int:pk>/", OneInstruction.as_view(), name="instruction"),
    path("instructions/<int:pk>/accept/", AcceptInstruction.as_view(), name="accept_instruction"),
    path(
        "instructions/<int:pk>/decline/", DeclineInstruction.as_view(), name="decline_instruction"
    ),
    path("instructions/<int:pk>/amend/", AmendInstruction.as_view(), name="amend_instruction"),
    path("instructions/<int:pk>/cancel/", CancelInstruction.as_view(), name="cancel_instruction"),
    path("instructions/<int:pk>/cease/", CeaseInstruction.as_view(), name="cease_instruction"),
    *availability_api.urlpatterns,
    *desk_api.urlpatterns,
]
