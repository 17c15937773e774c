"""The hash chain. Entries join it after they commit, so that no writer waits for another."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta

from django.db import IntegrityError, transaction
from django.db.models import Count, Max, QuerySet

from flex.audit.digests import GENESIS, content_of, is_signed, link_digest
from flex.audit.models import AuditEntry, AuditLink

AT_ONCE = 2000
LONGEST_TRANSACTION = timedelta(days=2)


@dataclass(frozen=True)
class Head:
    """A link of the chain. Its digest depends on every entry up to it."""

    position: int
    digest: str

    def __str__(self) -> str:
        return f"{self.position}:{self.digest}"


@dataclass(frozen=True)
class Fault:
    entry: int | None
    problem: str

    def __str__(self) -> str:
        return self.problem if self.entry is None else f"Entry {self.entry} {self.problem}"


def head() -> Head:
    last = AuditLink.objects.order_by("position").last()
    return Head(last.position, last.digest) if last else Head(0, GENESIS)


def link_recent_entries() -> None:
    """The job. It spares itself a search of the whole trail, which `verify_audit` makes."""
    linked = AuditEntry.objects.filter(link__position=head().position).first()
    recent = {"at__gte": linked.at - LONGEST_TRANSACTION} if linked else {}
    link_entries(AuditEntry.objects.filter(**recent))


def link_entries(entries: QuerySet[AuditEntry]) -> None:
    """Of two processes that race for a position one loses, and leaves the rest to the other."""
    waiting = entries.filter(link=None).order_by("pk")
    with suppress(IntegrityError):
        while batch := list(waiting[:AT_ONCE]):
            with transaction.atomic():
                AuditLink.objects.bulk_create(_links(head(), batch))


def _links(last: Head, entries: list[AuditEntry]) -> Iterator[AuditLink]:
    digest = last.digest
    for position, entry in enumerate(entries, start=last.position + 1):
        digest = link_digest(digest, entry)
        yield AuditLink(position=position, entry_id=entry.pk, digest=digest)


def faults(*, until: Head, kept: Head | None = None, signatures: bool = True) -> Iterator[Fault]:
    """Yield what is wrong, in the chain's order. `kept` is a head that was printed earlier."""
    last = Head(0, GENESIS)
    copies = _copies()
    for link, entry in _linked_entries(until):
        if link.position != last.position + 1:
            yield Fault(link.entry_id, "follows a gap: entries before it were removed.")
        elif entry is None:
            yield Fault(link.entry_id, "was removed.")
        elif link_digest(last.digest, entry) != link.digest:
            yield Fault(entry.pk, "was changed, or is not in its place in the chain.")
        elif entry.pk in copies:
            yield Fault(entry.pk, "was inserted as a copy of another.")
        elif signatures and not is_signed(content_of(entry), entry.signature):
            yield Fault(entry.pk, "was inserted or changed, or SECRET_KEY is not what signed it.")
        last = Head(link.position, link.digest)
        if kept and kept.position == last.position and kept != last:
            yield Fault(link.entry_id, "does not match the kept head: the chain was rewritten.")
    if kept and kept.position > last.position:
        yield Fault(None, f"The chain has {last.position} entries, but had {kept.position}.")


def _linked_entries(until: Head) -> Iterator[tuple[AuditLink, AuditEntry | None]]:
    links = rest = AuditLink.objects.filter(position__lte=until.position).order_by("position")
    while batch := list(rest[:AT_ONCE]):
        entries = AuditEntry.objects.in_bulk([link.entry_id for link in batch])
        yield from ((link, entries.get(link.entry_id)) for link in batch)
        rest = links.filter(position__gt=batch[-1].position)


def _copies() -> set[int]:
    alike = AuditEntry.objects.values("signature").annotate(count=Count("pk"), last=Max("pk"))
    return set(alike.filter(count__gt=1).values_list("last", flat=True))
