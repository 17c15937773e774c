from datetime import datetime

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from flex.access.roles import Actor, Role, require
from flex.assets.claims.operations import require_reason
from flex.assets.models import Asset, Evidence
from flex.assets.plans import NEEDED, Paper
from flex.assets.registration import EDITORS, tell_provider
from flex.audit.operations import audit
from flex.errors import Refusal, gettext_noop
from flex.uploads.operations import store_document


class NotNeeded(Refusal):
    pass


class AlreadyChecked(Refusal):
    pass


@transaction.atomic
def send_evidence(*, asset: Asset, paper: Paper, upload: UploadedFile, by: Actor) -> Evidence:
    """Store a document for staff to check. It replaces one that is still waiting."""
    require(by, *EDITORS, provider_id=asset.provider_id)
    asset = Asset.objects.select_for_update().get(pk=asset.pk)
    if not (asset.provider and asset.planned and paper in NEEDED[asset.kind]) or asset.retired_at:
        raise NotNeeded(gettext_noop("This asset does not need that document."))
    earlier = asset.evidence.filter(paper=paper)
    if earlier.filter(status=Evidence.Status.ACCEPTED).exists():
        raise AlreadyChecked(gettext_noop("That document has already been accepted."))
    earlier.filter(status=Evidence.Status.WAITING).update(status=Evidence.Status.REPLACED)
    document = store_document(upload=upload, provider=asset.provider, by=by)
    audit("evidence.sent", by=by, subject=asset, asset=str(asset), name=document.name)
    return Evidence.objects.create(asset=asset, paper=paper, document=document)


@transaction.atomic
def check_evidence(
    *, evidence: Evidence, accept: bool, reason: str = "", now: datetime, by: Actor
) -> None:
    require(by, Role.REVIEWER)
    if not accept:
        require_reason(reason)
    asset = Asset.objects.select_for_update().get(pk=evidence.asset_id)
    status = Evidence.Status.ACCEPTED if accept else Evidence.Status.REFUSED
    waiting = asset.evidence.filter(pk=evidence.pk, status=Evidence.Status.WAITING)
    if not waiting.update(status=status, reason=reason, checked_at=now):
        raise AlreadyChecked(gettext_noop("This file has already been checked or replaced."))
    values = {"name": evidence.document.name, "reason": reason}
    if accept:
        audit("evidence.accepted", by=by, subject=asset, asset=str(asset), **values)
        subject = gettext_noop("A document for %(asset)s was accepted")
        body = gettext_noop("The operator accepted %(name)s.")
    else:
        audit("evidence.refused", by=by, subject=asset, asset=str(asset), **values)
        subject = gettext_noop("A document for %(asset)s was refused")
        body = gettext_noop("Send another file in place of %(name)s. Reason: %(reason)s")
    tell_provider(asset, subject, body, **values)
