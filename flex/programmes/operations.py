from contextlib import suppress
from datetime import datetime, timedelta
from typing import cast

from django.db import transaction

from flex.access.roles import Actor, Role, Viewer, access_of, require, user_id_of
from flex.assets.models import Asset
from flex.audit.operations import audit
from flex.calendar.rules import start_of
from flex.changes.operations import note_changes
from flex.errors import Refusal, gettext_noop
from flex.files.errors import NeedsDateOrder, NeedsDecimalMark
from flex.programmes.errors import BadPublicationTime, NeedsCpe
from flex.programmes.matching import Plan, match, plan_for
from flex.programmes.models import ProgrammeUpload, ProgrammeVersion
from flex.programmes.reading import Answers, NeedsResolution, Series, read_programme_file
from flex.programmes.rules import Source, Version

SENDERS = {
    Source.PROVIDER: (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR),
    Source.REFERENCE: (Role.SETTLER, Role.DISPATCHER),
}
ANY_SENDER = (*SENDERS[Source.PROVIDER], *SENDERS[Source.REFERENCE])
QUESTIONS: dict[type[Refusal], str] = {
    NeedsCpe: "cpe",
    NeedsResolution: "resolution_minutes",
    NeedsDecimalMark: "decimal",
    NeedsDateOrder: "dates",
}
"""The refusals that an answer lifts, and the field of `Answers` that takes it."""
KEPT_FOR = timedelta(days=1)


def source_of(user: Viewer) -> Source:
    """Return what a user's versions are: a provider declares, and the operator loads references."""
    access = access_of(user)
    require(user, *ANY_SENDER, provider_id=access.provider_id)
    return Source.REFERENCE if access.is_staff else Source.PROVIDER


@transaction.atomic
def store_programme(
    *, asset: Asset, version: Version, by: Actor, file_name: str = ""
) -> ProgrammeVersion:
    """Record a version with the date that it bears. What users send goes through `send_...`."""
    require(by, *SENDERS[version.source], provider_id=asset.provider_id)
    stored = ProgrammeVersion.objects.create(
        asset=asset,
        source=version.source,
        received_at=version.received_at,
        start=start_of(version.period.start),
        end=start_of(version.period.end),
        resolution_minutes=version.resolution_minutes,
        injection_w=list(version.injection_w),
        user_id=user_id_of(by),
        file_name=file_name,
    )
    note_changes([(asset.cpe, version.period.days)])
    audit("programme.stored", by=by, subject=stored, cpe=asset.cpe, source=version.source)
    return stored


@transaction.atomic
def send_programme(
    *, series: Series, published_at: datetime | None = None, now: datetime, by: Viewer
) -> ProgrammeVersion:
    source = source_of(by)
    version = series.as_version(source, _dated(source, published_at, now))
    return store_programme(asset=match(series, by).asset, version=version, by=by)


def read_plan(*, content: bytes, name: str, answers: Answers, by: Viewer) -> Plan:
    source_of(by)
    return plan_for(read_programme_file(content, name=name, answers=answers), by, cpe=answers.cpe)


def send_file(
    *,
    content: bytes,
    name: str,
    answers: Answers,
    published_at: datetime | None = None,
    now: datetime,
    by: Viewer,
) -> tuple[Plan, list[ProgrammeVersion]]:
    """Store all of a file's programmes, or none."""
    plan = read_plan(content=content, name=name, answers=answers, by=by)
    return plan, _store_plan(plan, published_at, now, by)


def hold_upload(*, content: bytes, name: str, now: datetime, by: Viewer) -> ProgrammeUpload:
    """Keep a file for its preview, unless it has a fault that no answer can mend."""
    with suppress(*QUESTIONS):
        read_plan(content=content, name=name, answers=Answers(), by=by)
    with transaction.atomic():
        ProgrammeUpload.objects.filter(uploaded_at__lt=now - KEPT_FOR).delete()
        return ProgrammeUpload.objects.create(
            user_id=cast(int, by.pk), name=name, content=content, uploaded_at=now
        )


def store_upload(
    *,
    upload: ProgrammeUpload,
    answers: Answers,
    published_at: datetime | None,
    now: datetime,
    by: Viewer,
) -> int:
    """Store a held file, and return how many versions it made. A second call adds none."""
    if upload.versions_stored is not None:
        return upload.versions_stored
    plan = read_plan(content=bytes(upload.content), name=upload.name, answers=answers, by=by)
    waiting = ProgrammeUpload.objects.filter(pk=upload.pk, versions_stored=None)
    with transaction.atomic():
        if waiting.update(versions_stored=len(plan.entries), content=b""):
            _store_plan(plan, published_at, now, by)
    return len(plan.entries)


@transaction.atomic
def _store_plan(
    plan: Plan, published_at: datetime | None, now: datetime, by: Viewer
) -> list[ProgrammeVersion]:
    source = source_of(by)
    dated = _dated(source, published_at, now)
    return [
        store_programme(
            asset=one.asset,
            version=one.series.as_version(source, dated),
            file_name=plan.file.name,
            by=by,
        )
        for one in plan.entries
    ]


def _dated(source: Source, published_at: datetime | None, now: datetime) -> datetime:
    if source is Source.PROVIDER:
        return now
    if published_at is None or published_at > now:
        template = gettext_noop(
            "A reference needs the time at which the market published it, which cannot be in the "
            "future."
        )
        raise BadPublicationTime(template)
    return published_at
