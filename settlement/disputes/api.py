from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF, Role
from flex.api import fields
from flex.api.actions import Action
from flex.api.paging import Filters
from flex.api.problems import named_by
from flex.api.scopes import Scope
from flex.api.views import ApiView
from settlement.disputes import operations, queries
from settlement.disputes.models import Dispute
from settlement.disputes.operations import CLAIMANTS, MOST_LETTERS, InvalidMessage
from settlement.statements.kinds import kind_of
from settlement.statements.queries import lines_visible_to

READERS = (*STAFF, *MEMBERS)


class DisputeAttachmentSerializer(fields.Output):
    name = serializers.CharField()
    sha256 = serializers.CharField()


class DisputeMessageSerializer(fields.Output):
    id = fields.IdField()
    from_operator = serializers.BooleanField()
    written_at = fields.InstantField()
    text = serializers.CharField()
    attachments = DisputeAttachmentSerializer(
        source="documents", many=True, help_text="Files are sent and read in the portal."
    )


class DisputeSerializer(fields.Output):
    id = fields.IdField()
    status = serializers.CharField(help_text="`open`, `upheld`, `rejected` or `withdrawn`.")
    statement = fields.IdField(source="line.statement_id")
    line = fields.IdField(source="line_id")
    contested_eur = fields.EurosField(source="line.after_cents")
    opened_at = fields.InstantField()
    closed_at = fields.InstantField(allow_null=True)
    late = serializers.SerializerMethodField(help_text="It came after the deadline to contest.")
    messages = DisputeMessageSerializer(many=True)

    def get_late(self, dispute: Dispute) -> bool:
        statement = dispute.line.statement
        return kind_of(statement.kind).is_late(statement, dispute.opened_at)


class DisputeFilters(Filters):
    status = serializers.RegexField(f"^({'|'.join(Dispute.Status.values)})$", required=False)
    statement = fields.IdField(source="line__statement", required=False)


class DisputeMessageInput(fields.ClosedInput):
    text = serializers.CharField(max_length=MOST_LETTERS)


class ClaimInput(DisputeMessageInput):
    line = fields.IdField(help_text="The id of a statement's line.")


def _visible(request: Request) -> QuerySet[Dispute]:
    return queries.visible_to(request.user).prefetch_related("messages__documents")


class Disputes(ApiView):
    @Action(Scope.RESULTS_READ, READERS, filters=DisputeFilters, gives=DisputeSerializer)
    def get(self, request: Request) -> QuerySet[Dispute]:
        """List disputes, with their messages."""
        return _visible(request)

    @Action(
        Scope.DISPUTES_WRITE,
        CLAIMANTS,
        takes=ClaimInput,
        gives=DisputeSerializer,
        status=201,
        refusals={InvalidMessage: "text"},
    )
    def post(self, request: Request, body: dict[str, Any]) -> Dispute:
        """Contest a line of a statement.

        If the line is already contested, the text joins that dispute.
        """
        line = named_by("line", lines_visible_to(request.user), body)
        return operations.open_dispute(line=line, text=body["text"], now=self.now, by=request.user)


class OneDispute(ApiView):
    @Action(Scope.RESULTS_READ, READERS, gives=DisputeSerializer)
    def get(self, request: Request, pk: int) -> Dispute:
        """Read a dispute."""
        return get_object_or_404(_visible(request), pk=pk)


class DisputeMessages(ApiView):
    @Action(
        Scope.DISPUTES_WRITE,
        (Role.SETTLER, *CLAIMANTS),
        takes=DisputeMessageInput,
        gives=DisputeSerializer,
        status=201,
        refusals={InvalidMessage: "text"},
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Dispute:
        """Write a message in an open dispute."""
        found = get_object_or_404(queries.visible_to(request.user), pk=pk)
        return operations.answer_dispute(dispute=found, **body, now=self.now, by=request.user)


urlpatterns = [
    path("disputes/", Disputes.as_view(), name="disputes"),
    path("disputes/<int:pk>/", OneDispute.as_view(), name="dispute"),
    path("disputes/<int:pk>/messages/", DisputeMessages.as_view(), name="dispute_messages"),
]
