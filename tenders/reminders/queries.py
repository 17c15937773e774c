from collections.abc import Iterator
from datetime import date

from django.db.models import QuerySet, prefetch_related_objects

from baseline.rules.explanation import Method
from baseline.rules.unit import method_of
from flex.assets.models import Asset
from flex.assets.rights import confirmed
from flex.calendar.queries import calendar
from flex.calendar.rules import Days
from flex.programmes.queries import programmes_on
from flex.programmes.rules import Programme
from tenders.contracts.models import Contract, ContractAsset
from tenders.reminders.rules import undeclared


def lacking_programme(
    contracts: QuerySet[Contract], day: date, *, windows_too: bool
) -> Iterator[tuple[Contract, Asset]]:
    """Yield the contracted assets with no programme for a day or, if asked, for all its windows."""
    days = Days(day, day)
    shares = ContractAsset.objects.filter(
        contract__in=contracts.filter(
            status=Contract.Status.IN_FORCE, first_day__lte=day, last_day__gte=day
        ),
        asset__in=confirmed(Asset.objects.filter(wholesale_programme=True), days),
    )
    if not (found := list(shares.select_related("asset", "contract").order_by("pk"))):
        return
    programmes = programmes_on({share.asset.cpe for share in found}, days)
    working = calendar()
    if windows_too:
        prefetch_related_objects(found, "contract__windows")
    for share in found:
        contract, asset = share.contract, share.asset
        if method_of(asset.as_site()) is Method.PROGRAMME:
            in_window = contract.as_service().quarters_on(day, working) if windows_too else ()
            if undeclared(programmes.get(asset.cpe, Programme()), day, in_window):
                yield contract, asset
