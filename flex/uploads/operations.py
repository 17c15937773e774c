import hashlib
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction

from flex.access.roles import MEMBERS, STAFF, Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.providers.models import Provider
from flex.uploads import rules
from flex.uploads.models import Document

UPLOADERS = tuple(r for r in (*STAFF, *MEMBERS) if r not in (Role.AUDITOR, Role.PROVIDER_VIEWER))

_written: ContextVar[list[str] | None] = ContextVar("documents_written", default=None)


def check_upload(
    upload: "File[Any]",
    kinds: Collection[str] = tuple(rules.KINDS),
    megabytes: int = rules.MAX_MEGABYTES,
) -> rules.Kind:
    upload.seek(0)
    head = upload.read(rules.HEAD_BYTES)
    upload.seek(0)
    return rules.checked_kind(head=head, size=upload.size, kinds=kinds, megabytes=megabytes)


@transaction.atomic
def store_document(
    *,
    upload: "File[Any]",
    provider: Provider,
    by: Actor,
    kinds: Collection[str] = tuple(rules.KINDS),
) -> Document:
    require(by, *UPLOADERS, provider_id=provider.pk)
    name = rules.download_name(upload.name or "", check_upload(upload, kinds))
    digest = hashlib.sha256()
    for chunk in upload.chunks():
        digest.update(chunk)
    document = Document(
        provider=provider,
        name=name,
        size=upload.size,
        sha256=digest.hexdigest(),
        user_id=user_id_of(by),
    )
    document.file.save("document", upload, save=False)
    if (written := _written.get()) is not None:
        written.append(str(document.file.name))
    document.save()
    audit("document.stored", by=by, subject=document, name=name, provider=provider.name)
    return document


@contextmanager
def leaving_no_orphans() -> Iterator[None]:
    """Delete the files stored inside whose rows were rolled back. Put it around the transaction."""
    written: list[str] = []
    token = _written.set(written)
    try:
        yield
    finally:
        _written.reset(token)
        delete_orphans(written)


def delete_orphans(names: Iterable[str]) -> None:
    for name in names:
        if not Document.objects.filter(file=name).exists():
            default_storage.delete(name)
