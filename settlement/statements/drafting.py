"""Works out what a month's statements would say now, and stores that as drafts."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from typing import Any

from django.conf import settings

from flex.batches import grouped
from flex.calendar.rules import Days
from flex.notifications.packing import pack
from flex.providers.models import Provider
from flex.providers.queries import vat_percent_of
from settlement.disputes.queries import awaiting_correction
from settlement.statements import queries
from settlement.statements.kinds import Kind, Proof
from settlement.statements.models import Closing, EvidenceFile, Line, Statement
from settlement.statements.rules import Entry, Item, Part, entries_for, vat_cents


@dataclass(frozen=True)
class Draft:
    items: Sequence[Item]
    entries: Sequence[Entry]
    statements: Sequence[tuple[dict[str, Any], list[dict[str, Any]]]]
    """Each statement's columns, and those of its lines."""

    @cached_property
    def fingerprint(self) -> str:
        text = json.dumps(self.statements, sort_keys=True, default=str)
        return hashlib.sha256(text.encode()).hexdigest()


def draft_for(kind: Kind, month: date, now: datetime) -> Draft:
    days = Days(kind.correctable_from(now), Days.month_of(month).last)
    stated = queries.stated_items(kind, since=days.first)
    items = list(kind.items(days, stated))
    entries = _citing_disputes(kind, entries_for(month, items=items, stated=stated))
    addressed = grouped((entry.item.addressee, entry) for entry in entries)
    providers = Provider.objects.in_bulk({provider_id for provider_id, _ in addressed})
    statements = [
        (_head(kind, month, providers[provider_id], own), _lines(kind, own))
        for (provider_id, _), own in sorted(addressed.items())
    ]
    return Draft(items, entries, statements)


def _citing_disputes(kind: Kind, entries: Iterable[Entry]) -> list[Entry]:
    upheld = grouped(
        ((one.line.statement.provider_id, one.line.key), one.as_cause())
        for one in awaiting_correction(kind.code)
    )
    return [
        replace(one, causes=(*upheld[one.item.identity], *one.causes))
        if one.part is Part.CORRECTION
        else one
        for one in entries
    ]


def _head(kind: Kind, month: date, provider: Provider, entries: Sequence[Entry]) -> dict[str, Any]:
    net_cents = sum(entry.cents for entry in entries)
    percent = vat_percent_of(provider, Days.month_of(month).last)
    return {
        "kind": kind.code,
        "month": month,
        "provider_id": provider.pk,
        "activity": entries[0].item.activity,
        "operator_details": {
            name: getattr(settings, f"FOLGA_OPERATOR_{name.upper()}", "")
            for name in ("name", "nif", "address")
        },
        "provider_details": {
            "name": provider.name,
            "nif": provider.nif,
            "address": provider.full_address,
        },
        "details": kind.details(month, entries),
        "net_cents": net_cents,
        "vat_percent": percent,
        "vat_cents": vat_cents(net_cents=net_cents, percent=percent),
    }


def _lines(kind: Kind, entries: Sequence[Entry]) -> list[dict[str, Any]]:
    def place(entry: Entry) -> tuple[int, date, int]:
        item = entry.item
        return list(Part).index(entry.part), item.month, list(kind.headings).index(item.heading)

    return [
        {
            "position": position,
            "part": entry.part,
            "key": entry.item.key,
            "unit": entry.item.unit,
            "month": entry.item.month,
            "heading": entry.item.heading,
            "pending": entry.item.pending,
            "before_cents": entry.before_cents,
            "after_cents": entry.item.cents,
            "cents": entry.cents,
            "basis": entry.item.basis,
            "details": dict(entry.item.details),
            "causes": [pack(cause) for cause in entry.causes],
        }
        for position, entry in enumerate(sorted(entries, key=place), start=1)
    ]


def store_draft(closing: Closing, draft: Draft, proofs: Iterable[Proof]) -> None:
    statements = {}
    for head, lines in draft.statements:
        statement = Statement(closing=closing, **head)
        statement.language = queries.language_of(statement.provider)
        statement.save()
        Line.objects.bulk_create((Line(statement=statement, **one) for one in lines), 1000)
        statements[statement.provider_id] = statement
    for proof in proofs:
        EvidenceFile.objects.create(
            statement=statements[proof.provider_id],
            unit=proof.unit,
            month=proof.month,
            cents=proof.cents,
            sha256=hashlib.sha256(proof.content).hexdigest(),
            days_shown={
                cpe: [days.first.isoformat(), days.last.isoformat()]
                for cpe, days in proof.days_shown.items()
            },
            content=proof.content,
        )
