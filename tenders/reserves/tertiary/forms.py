from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any
from uuid import uuid4

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer
from flex.parameters.queries import parameters
from flex.web import formats
from tenders.fields.numbers import NumberField, SignedField, tenths_field
from tenders.fields.times import MomentField, TimesForm
from tenders.reserves.days.desk import Desk, RowForm
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.sheets import Upload
from tenders.reserves.tertiary import operations, sheet
from tenders.reserves.tertiary.models import DIRECTIONS
from tenders.reserves.units.models import ReserveUnit


class ReserveRow(RowForm):
    direction = forms.ChoiceField(label=_("Direction"), choices=DIRECTIONS, initial="up")
    mw = NumberField(places=6, label=_("Power (MW)"), required=False)
    price = SignedField(_("Price (€/MWh)"), required=False)


class ReserveDesk(Desk):
    market, row_form, block, columns = "tertiary", ReserveRow, operations.NewBlock, sheet.COLUMNS

    def __init__(self, market_day: MarketDay) -> None:
        self.pk, self.market_day = market_day.pk, market_day
        self.periods = dict(enumerate(market_day.periods, start=1))
        self.title = gettext("Tertiary reserve offer")
        self.rules = gettext(
            "The first offer is due before %(deadline)s, and is sealed until then. Up to %(most)s "
            "updates replace it, in the periods that have not begun. A downward price is what you "
            "pay back."
        ) % {
            "deadline": formats.when(market_day.tertiary_deadline),
            "most": parameters().reserves_on(market_day.day).tertiary_most_updates,
        }

    def require_open(self, unit: ReserveUnit, now: datetime) -> None:
        operations.require_open(self.market_day, unit, now)

    def offered_by(self, unit: ReserveUnit) -> list[operations.NewBlock]:
        return [one for one in operations.offered_by(self.market_day, unit) if not one.indivisible]

    def read(self, upload: Upload, codes: Collection[str]) -> Mapping[str, list[Any]]:
        return sheet.read_offers(upload, self.market_day.day, self.periods, codes)

    def submit(self, offers: Mapping[ReserveUnit, list[Any]], now: datetime, by: Viewer) -> Any:
        return operations.submit_offers(market_day=self.market_day, offers=offers, now=now, by=by)

    def cells(self, block: operations.NewBlock | None) -> list[list[object]]:
        if block is None:
            return [[str(label)] for label in DIRECTIONS.values()]
        return [[str(DIRECTIONS[block.direction]), block.mw, block.price]]


class ActivationForm(TimesForm):
    key = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)
    direction = forms.ChoiceField(
        label=_("Direction"), choices=DIRECTIONS, widget=forms.RadioSelect
    )
    need_tenths = tenths_field(_("Need (MW)"))
    starts_at = MomentField(step_minutes=1, label=_("Start"))
    minutes = forms.IntegerField(label=_("Minutes"), min_value=1, max_value=60, initial=15)
