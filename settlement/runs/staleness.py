"""Turns notes of changed inputs into each unit's stale days."""

from collections import defaultdict

from django.db import transaction

from flex.assets.models import Asset
from flex.assets.rules import WEATHER_DRIVEN
from flex.batches import batches, grouped
from flex.calendar.rules import Days, merged
from flex.changes.models import InputChange
from settlement.runs.models import StaleDays
from tenders.contracts.models import Contract, ContractAsset

_AT_ONCE = 5000


def mark_stale_days() -> None:
    """Consume the notes there are now. One that is committed later waits for the next run."""
    for ids in batches(list(InputChange.objects.values_list("pk", flat=True)), _AT_ONCE):
        with transaction.atomic():
            notes = InputChange.objects.filter(pk__in=ids)
            rows = notes.values_list("cpe", "first_day", "last_day")
            changed = grouped((cpe, Days(first, last)) for cpe, first, last in rows)
            StaleDays.objects.bulk_create(
                StaleDays(contract_id=contract_id, first_day=days.first, last_day=days.last)
                for contract_id, spans in _affected_units(changed).items()
                for days in merged(spans)
            )
            notes.delete()


def _affected_units(changed: dict[str, list[Days]]) -> dict[int, list[Days]]:
    affected: dict[int, list[Days]] = defaultdict(list)
    if everywhere := merged(changed.get("", ())):
        for contract_id in Contract.objects.values_list("pk", flat=True):
            affected[contract_id] += everywhere
    shares = ContractAsset.objects.filter(asset__cpe__in=changed)
    for contract_id, cpe in shares.values_list("contract", "asset__cpe"):
        affected[contract_id] += changed[cpe]
    # Any plant may be, or may become, a neighbour of any asset of its technology.
    plants = Asset.objects.filter(
        cpe__in=changed, provides_flexibility=False, technology__in=WEATHER_DRIVEN
    ).values_list("technology", "cpe")
    for technology, cpes in grouped(plants).items():
        spans = merged(days for cpe in cpes for days in changed[cpe])
        users = Contract.objects.filter(
            assets__technology=technology, assets__wholesale_programme=False
        )
        for contract_id in users.values_list("pk", flat=True).distinct():
            affected[contract_id] += spans
    return affected
