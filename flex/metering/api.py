from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import Action
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.metering import queries
from flex.metering.forms import MAX_UPLOAD_MEGABYTES
from flex.metering.models import MeterDay
from flex.metering.operations import IMPORTERS, ImportOutcome, store_readings
from flex.metering.queued import queries as queued
from flex.metering.queued.models import QueuedFile
from flex.metering.queued.operations import queue_file
from flex.metering.serializers import (
    ImportJobSerializer,
    ImportOutcomeSerializer,
    MeterDayFilters,
    MeterDaySerializer,
    MeterFileSerializer,
    NewReadingsSerializer,
)
from flex.metering.series import Series


class Readings(ApiView):
    @Action(
        Scope.READINGS_READ, (*STAFF, *MEMBERS), filters=MeterDayFilters, gives=MeterDaySerializer
    )
    def get(self, request: Request) -> QuerySet[MeterDay]:
        """List readings, a meter's day in each row.

        A provider gets only the days on which its right to the CPE is confirmed.
        """
        return queries.visible_to(request.user).select_related("meter")

    @Action(
        Scope.READINGS_WRITE,
        IMPORTERS,
        takes=NewReadingsSerializer,
        gives=ImportOutcomeSerializer,
        status=201,
    )
    def post(self, request: Request, body: Series) -> ImportOutcome:
        """Send one meter's readings.

        A later reading corrects an earlier one, but an estimate never replaces a measured value.
        """
        return store_readings(series=[body], source=f"API: {self.client.name}", by=request.user)


class ReadingFiles(ApiView):
    parser_classes = [MultiPartParser]
    max_body_bytes = MAX_UPLOAD_MEGABYTES * 1_000_000 + 100_000

    @Action(
        Scope.READINGS_WRITE,
        IMPORTERS,
        takes=MeterFileSerializer,
        gives=ImportJobSerializer,
        status=202,
    )
    def post(self, request: Request, body: dict[str, Any]) -> Response:
        """Send a meter file.

        Poll the job at `Location` until it is `done` or `failed`. A file is stored whole or not at
        all, and files are stored in the order in which they came.
        """
        file = body.pop("file")
        job = queue_file(
            name=file.name, content=file.read(), answers=body, now=self.now, by=request.user
        )
        address = request.build_absolute_uri(reverse("folga_api:reading_job", args=[job.pk]))
        return Response(ImportJobSerializer(job).data, 202, headers={"Location": address})


class ReadingJob(ApiView):
    @Action(Scope.READINGS_WRITE, IMPORTERS, gives=ImportJobSerializer)
    def get(self, request: Request, pk: int) -> QueuedFile:
        """Read what became of a meter file."""
        return get_object_or_404(queued.visible_to(request.user), pk=pk)


urlpatterns = [
    path("readings/", Readings.as_view(), name="readings"),
    path("readings/files/", ReadingFiles.as_view(), name="reading_files"),
    path("readings/jobs/<int:pk>/", ReadingJob.as_view(), name="reading_job"),
]
