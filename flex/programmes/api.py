from dataclasses import fields
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import Action
from flex.api.fields import CpeField, IdField, Input, InstantField, KiloField, Output, QuarterField
from flex.api.paging import Filters
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.calendar.rules import quarter_at
from flex.errors import Refusal
from flex.programmes import errors, operations, queries
from flex.programmes.matching import Matched, doubts_about
from flex.programmes.models import ProgrammeVersion
from flex.programmes.reading import MOST_BYTES, Answers, Series
from flex.programmes.rules import MOST_VALUES, RESOLUTIONS, Source

READERS = (*STAFF, *MEMBERS)
SOURCES = [source.value for source in Source]
_PUBLISHED = "For the operator, who must give it: when the market published this reference."


class ProgrammeSerializer(Output):
    id = serializers.IntegerField()
    asset = serializers.IntegerField(source="asset_id")
    cpe = CpeField(source="asset.cpe")
    source = serializers.ChoiceField(SOURCES)  # type: ignore[assignment]
    received_at = InstantField(help_text="For a reference, when the market published it.")
    start = InstantField()
    end = InstantField()
    resolution_minutes = serializers.ChoiceField(RESOLUTIONS)
    injection_kw = serializers.ListField(child=KiloField(), source="injection_w")
    file_name = serializers.CharField(allow_blank=True)


class SentProgrammeSerializer(ProgrammeSerializer):
    warnings = serializers.SerializerMethodField(help_text="What looks like a slip.")

    def get_warnings(self, stored: ProgrammeVersion) -> list[str]:
        return [str(doubt) for doubt in doubts_about([Matched(stored.asset, stored.as_series())])]


class SentFileSerializer(Output):
    versions = ProgrammeSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())


class ProgrammeInputSerializer(Input):
    cpe = CpeField()
    start = QuarterField()
    resolution_minutes = serializers.ChoiceField(RESOLUTIONS)
    injection_kw = serializers.ListField(
        child=KiloField(), min_length=1, max_length=MOST_VALUES, help_text="Negative to consume."
    )
    source = serializers.ChoiceField(  # type: ignore[assignment]
        SOURCES, required=False, help_text="Follows from who sends it; if given, it must agree."
    )
    published_at = InstantField(required=False, help_text=_PUBLISHED)


class ProgrammeFileSerializer(Input):
    file = serializers.FileField(max_length=255)
    cpe = CpeField(required=False, help_text="For a file that does not name its asset.")
    resolution_minutes = serializers.ChoiceField(
        RESOLUTIONS, required=False, help_text="For a file whose resolution is unclear."
    )
    decimal = serializers.ChoiceField(["point", "comma"], required=False)
    dates = serializers.ChoiceField(["dmy", "mdy"], required=False)
    published_at = InstantField(required=False, help_text=_PUBLISHED)


class ProgrammeFilters(Filters):
    cpe = CpeField(source="asset__cpe", required=False)
    asset = IdField(required=False)
    source = serializers.ChoiceField(SOURCES, required=False)  # type: ignore[assignment]
    since = InstantField(source="end__gt", required=False, help_text="Those that end after this.")
    until = InstantField(source="start__lt", required=False, help_text="Those that start before.")


class Programmes(ApiView):
    @Action(Scope.PROGRAMMES_READ, READERS, filters=ProgrammeFilters, gives=ProgrammeSerializer)
    def get(self, request: Request) -> QuerySet[ProgrammeVersion]:
        """List every version of the programmes."""
        return queries.visible_to(request.user).select_related("asset")

    @Action(
        Scope.PROGRAMMES_WRITE,
        operations.ANY_SENDER,
        takes=ProgrammeInputSerializer,
        gives=SentProgrammeSerializer,
        status=201,
        refusals={
            errors.UnfitAsset: "cpe",
            errors.BadStart: "start",
            errors.BadValues: "injection_kw",
            errors.BadPublicationTime: "published_at",
        },
    )
    def post(self, request: Request, body: dict[str, Any]) -> ProgrammeVersion:
        """Send a programme.

        A provider's version is dated by the server as it arrives. The operator's is a reference.
        """
        if body.get("source") not in (None, operations.source_of(request.user)):
            raise PermissionDenied
        start, values = quarter_at(body["start"]), tuple(body["injection_kw"])
        return operations.send_programme(
            series=Series(body["cpe"], start, body["resolution_minutes"], values),
            published_at=body.get("published_at"),
            now=self.now,
            by=request.user,
        )


class OneProgramme(ApiView):
    @Action(Scope.PROGRAMMES_READ, READERS, gives=ProgrammeSerializer)
    def get(self, request: Request, pk: int) -> ProgrammeVersion:
        """Read one version of a programme."""
        return get_object_or_404(queries.visible_to(request.user), pk=pk)


class ProgrammeFiles(ApiView):
    parser_classes = [MultiPartParser]
    max_body_bytes = MOST_BYTES + 100_000

    @Action(
        Scope.PROGRAMMES_WRITE,
        operations.ANY_SENDER,
        takes=ProgrammeFileSerializer,
        gives=SentFileSerializer,
        status=201,
        refusals={
            **operations.QUESTIONS,
            errors.BadPublicationTime: "published_at",
            Refusal: "file",
        },
    )
    def post(self, request: Request, body: dict[str, Any]) -> dict[str, object]:
        """Send a file of programmes.

        JSON, CSV, xlsx, OMIE's pdbc, pdbf, phf or phfc, or a Schedule_MarketDocument. Where the
        file leaves something open, the error names the field that settles it.
        """
        plan, versions = operations.send_file(
            content=body["file"].read(),
            name=body["file"].name,
            answers=Answers(**{one.name: body.get(one.name) for one in fields(Answers)}),
            published_at=body.get("published_at"),
            now=self.now,
            by=request.user,
        )
        return {"versions": versions, "warnings": plan.warnings}


urlpatterns = [
    path("programmes/", Programmes.as_view(), name="programmes"),
    path("programmes/files/", ProgrammeFiles.as_view(), name="programme_files"),
    path("programmes/<int:pk>/", OneProgramme.as_view(), name="programme"),
]
