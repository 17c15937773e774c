from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from flex.api.fields import (
    DayField,
    IdField,
    KiloField,
    Output,
    PriceField,
    choice_of,
)
from flex.api.paging import Filters
from flex.assets.rules import Direction
from flex.batches import grouped
from tenders.contracts.models import Contract, ContractAsset, ServiceWindow, StoredWindow
from tenders.contracts.rules import DayType, Product, clock_text

PER_MW_HOUR = "€/MW/h."
PER_MWH = "€/MWh."


class WindowSerializer(Output):
    months = serializers.ListField(child=serializers.IntegerField())
    days = choice_of(DayType)
    start = serializers.SerializerMethodField(help_text="A clock time in Lisbon: `18:00`.")
    end = serializers.SerializerMethodField(help_text="If not after `start`, on the next day.")

    def get_start(self, window: StoredWindow) -> str:
        return clock_text(window.start_minute)

    def get_end(self, window: StoredWindow) -> str:
        return clock_text(window.end_minute)


class ServiceSerializer(Output):
    """The dates and windows of a contract or a lot."""

    windows = WindowSerializer(many=True)

    def get_fields(self) -> dict[str, Any]:
        days = {"from": DayField(source="first_day"), "to": DayField(source="last_day")}
        return days | super().get_fields()


class ContractAssetSerializer(Output):
    id = serializers.IntegerField(source="asset_id")
    cpe = serializers.CharField(source="asset__cpe", allow_blank=True)


class _Parts(serializers.ListSerializer[Any]):
    """A contract's rows of one kind. One query reads those of every contract in the answer."""

    def __init__(self, child: Output, rows: QuerySet[Any], *columns: str) -> None:
        super().__init__(child=child)
        self._rows = rows.order_by("pk").values_list("contract_id", *columns, named=True)
        self._read: dict[int, list[Any]] = {}

    def get_attribute(self, instance: Contract) -> list[Any]:
        if instance.pk not in self._read:
            page = self.root.instance if isinstance(self.root.instance, list) else []
            ids = {instance.pk, *(one.pk for one in page if isinstance(one, Contract))}
            found = grouped((row.contract_id, row) for row in self._rows.filter(contract__in=ids))
            self._read |= {pk: found[pk] for pk in ids}
        return self._read[instance.pk]


class ContractSerializer(Output):
    id = serializers.IntegerField()
    unit = serializers.CharField(source="code", help_text="Its name in cases and statements.")
    provider = serializers.IntegerField(source="provider_id")
    zone = serializers.IntegerField(source="zone_id", allow_null=True)
    status = choice_of(Contract.Status)
    product = choice_of(Product)
    direction = choice_of(Direction)
    flexible_kw = KiloField(source="flexible_w")
    availability_price = PriceField(help_text=PER_MW_HOUR)
    utilisation_price = PriceField(help_text=PER_MWH)
    notice_minutes = serializers.IntegerField(
        help_text="The agreed response time. The product's least notice applies if it is longer."
    )
    service = ServiceSerializer(source="*")

    def get_fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = super().get_fields()
        times = ("months", "days", "start_minute", "end_minute")
        windows, shares = ServiceWindow.objects.all(), ContractAsset.objects.all()
        fields["service"].fields["windows"] = _Parts(WindowSerializer(), windows, *times)
        fields["assets"] = _Parts(ContractAssetSerializer(), shares, "asset_id", "asset__cpe")
        return fields


class ContractFilters(Filters):
    unit = serializers.CharField(source="code", required=False, max_length=100)
    provider = IdField(required=False)
    zone = IdField(required=False)
    status = choice_of(Contract.Status, required=False)
    product = choice_of(Product, required=False)
    direction = choice_of(Direction, required=False)
