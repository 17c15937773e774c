from typing import Any

from django.db.models import Prefetch, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import Action
from flex.api.fields import (
    ClosedInput,
    DayField,
    DecimalField,
    EurosField,
    IdField,
    Input,
    InstantField,
    Output,
    QuarterStartField,
)
from flex.api.paging import Filters
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.web.exports import CONTENT_TYPES
from settlement.statements import exports, queries
from settlement.statements.invoicing import INVOICERS, record_invoice
from settlement.statements.kinds import KINDS, kind_of
from settlement.statements.models import EvidenceFile, Line, Statement

READERS = (*STAFF, *MEMBERS)


class PartySerializer(Output):
    name = serializers.CharField(allow_blank=True)
    nif = serializers.CharField(allow_blank=True)
    address = serializers.CharField(allow_blank=True)


class StatementEvidenceSerializer(Output):
    id = serializers.IntegerField()
    unit = serializers.CharField()
    month = DayField(help_text="Its first day.")
    total_eur = EurosField(source="cents", help_text="What the zip recomputes to, before VAT.")
    sha256 = serializers.CharField()


class StatementSerializer(Output):
    id = serializers.IntegerField()
    number = serializers.CharField()
    kind = serializers.CharField()
    activity = serializers.CharField(allow_blank=True, help_text="Of a monthly note.")
    month = DayField(help_text="Its first day.")
    provider = serializers.IntegerField(source="provider_id")
    issued_at = InstantField()
    operator_details = PartySerializer()
    provider_details = PartySerializer()
    details = serializers.DictField()
    net_eur = EurosField(source="net_cents")
    vat_percent = DecimalField()
    vat_eur = EurosField(source="vat_cents")
    total_eur = EurosField(source="total_cents")
    invoice_number = serializers.CharField(
        source="invoicing.invoice_number", allow_null=True, allow_blank=True
    )
    paid_on = DayField(source="invoicing.paid_on", allow_null=True)
    evidence = StatementEvidenceSerializer(many=True)


class StandingSerializer(Output):
    provisional = serializers.BooleanField()
    provisional_because = serializers.DictField(child=serializers.CharField())
    acceptance = serializers.CharField(help_text="`awaited`, `accepted` or `contested`.")


class WholeStatementSerializer(StatementSerializer):
    standing = StandingSerializer(allow_null=True, help_text="Of a monthly note, as it is now.")


class StatementLineSerializer(Output):
    id = serializers.IntegerField()
    key = serializers.CharField(help_text="The same on every statement that has this item.")
    part = serializers.CharField(help_text="`current`, `correction` or `carried`.")
    heading = serializers.CharField()
    unit = serializers.CharField()
    month = DayField(help_text="The first day of the month in which the service was given.")
    pending = serializers.BooleanField()
    before_eur = EurosField(source="before_cents")
    after_eur = EurosField(source="after_cents")
    amount_eur = EurosField(source="cents", help_text="What the line adds to its statement.")
    cause = serializers.CharField(allow_blank=True)
    details = serializers.DictField(help_text="Times, powers, prices and energy, by heading.")


class WorkingFigureSerializer(Output):
    name = serializers.CharField()
    title = serializers.CharField()
    value = DecimalField(help_text="In `unit`, to at most nine decimals.")
    unit = serializers.CharField(allow_blank=True)


class WorkingSerializer(Output):
    period = serializers.IntegerField()
    start = QuarterStartField()
    amount_eur = EurosField(source="cents", allow_null=True, help_text="Null if pending.")
    note = serializers.CharField(allow_blank=True)
    formula = serializers.CharField(allow_blank=True)
    working = serializers.CharField(source="arithmetic", allow_blank=True)
    inputs = WorkingFigureSerializer(many=True)


class WholeStatementLineSerializer(StatementLineSerializer):
    periods = WorkingSerializer(
        many=True, help_text="Of a monthly note. They add up to `after_eur`."
    )


class InvoiceInput(ClosedInput):
    invoice_number = serializers.CharField(
        max_length=60, allow_blank=True, help_text="Blank takes back the one on record."
    )


class StatementFilters(Filters):
    provider = IdField(required=False)
    kind = serializers.CharField(required=False, help_text=f"One of: {', '.join(KINDS)}.")
    since = DayField(source="month__gte", required=False, help_text="Months that start from then.")


class FileQuery(Input):
    type = serializers.RegexField(f"^({'|'.join(exports.FORMATS)})$", default="pdf")


def _issued(request: Request) -> QuerySet[Statement]:
    evidence = Prefetch("evidence", EvidenceFile.objects.defer("content"))
    return queries.issued_visible_to(request.user).prefetch_related(evidence)


def _file(made: HttpResponse) -> Response:
    response = Response(headers=dict(made.headers))
    response.content = made.content
    return response


class Statements(ApiView):
    @Action(Scope.RESULTS_READ, READERS, filters=StatementFilters, gives=StatementSerializer)
    def get(self, request: Request) -> QuerySet[Statement]:
        """List issued statements."""
        return _issued(request)


class OneStatement(ApiView):
    @Action(Scope.RESULTS_READ, READERS, gives=WholeStatementSerializer)
    def get(self, request: Request, pk: int) -> Statement:
        """Read a statement. It is not an invoice."""
        found = get_object_or_404(_issued(request), pk=pk)
        vars(found)["standing"] = kind_of(found.kind).standing(found, self.now)
        return found


class StatementInvoice(ApiView):
    @Action(Scope.INVOICES_WRITE, INVOICERS, takes=InvoiceInput, gives=StatementSerializer)
    def put(self, request: Request, pk: int, body: dict[str, str]) -> Statement:
        """Record the number of a statement's invoice."""
        found = get_object_or_404(_issued(request), pk=pk)
        record_invoice(statement=found, number=body["invoice_number"], by=request.user)
        return _issued(request).get(pk=pk)


class OneStatementLine(ApiView):
    @Action(Scope.RESULTS_READ, READERS, gives=WholeStatementLineSerializer)
    def get(self, request: Request, pk: int) -> Line:
        """Read a line, with the formula and inputs of each period that it adds up."""
        lines = queries.lines_visible_to(request.user).exclude(statement__issued_at=None)
        found = get_object_or_404(lines, pk=pk)
        vars(found)["periods"] = kind_of(found.statement.kind).workings(found)
        return found


class StatementLines(ApiView):
    @Action(Scope.RESULTS_READ, READERS, filters=Filters, gives=StatementLineSerializer)
    def get(self, request: Request, pk: int) -> QuerySet[Line]:
        """List a statement's lines."""
        return get_object_or_404(_issued(request), pk=pk).lines.all()


class StatementFile(ApiView):
    @Action(
        Scope.RESULTS_READ,
        READERS,
        query=FileQuery,
        downloads=("application/pdf", *CONTENT_TYPES.values()),
    )
    def get(self, request: Request, pk: int, query: dict[str, Any]) -> Response:
        """Download a statement.

        The answer is the file: PDF, xlsx or CSV.
        """
        statement = get_object_or_404(_issued(request), pk=pk)
        return _file(exports.statement_file(statement, query["type"]))


class StatementEvidence(ApiView):
    @Action(Scope.RESULTS_READ, READERS, downloads=("application/zip",))
    def get(self, request: Request, pk: int) -> Response:
        """Download evidence.

        The answer is the zip, or 409 if it holds readings outside the provider's right to a CPE.
        """
        files = queries.evidence_visible_to(request.user).exclude(statement__issued_at=None)
        return _file(exports.evidence_file(get_object_or_404(files, pk=pk), request.user))


urlpatterns = [
    path("statements/", Statements.as_view(), name="statements"),
    path("statements/<int:pk>/", OneStatement.as_view(), name="statement"),
    path("statements/<int:pk>/lines/", StatementLines.as_view(), name="statement_lines"),
    path("statements/<int:pk>/file/", StatementFile.as_view(), name="statement_file"),
    path("statements/<int:pk>/invoice/", StatementInvoice.as_view(), name="statement_invoice"),
    path("statements/lines/<int:pk>/", OneStatementLine.as_view(), name="statement_line"),
    path("evidence/<int:pk>/", StatementEvidence.as_view(), name="statement_evidence"),
]
