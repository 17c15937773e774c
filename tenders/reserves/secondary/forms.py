from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer
from flex.web import formats
from tenders.fields.numbers import MOST, NumberField, SignedField, tenths_field
from tenders.fields.times import MomentField, TimesForm
from tenders.reserves.days.desk import Desk, RowForm
from tenders.reserves.days.fields import RangeForm
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.sheets import Upload
from tenders.reserves.secondary import operations, sheet
from tenders.reserves.secondary.models import SecondaryRound
from tenders.reserves.units.models import ReserveUnit


class BandRow(RowForm):
    up_mw = NumberField(places=6, label=_("Up (MW)"), required=False)
    down_mw = NumberField(places=6, label=_("Down (MW)"), required=False)
    price = NumberField(places=6, label=_("Price (€/MW)"), required=False)


class BandDesk(Desk):
    market, row_form, block, columns = "secondary", BandRow, operations.NewBlock, sheet.COLUMNS

    def __init__(self, round: SecondaryRound) -> None:
        self._round, self.pk, self.market_day = round, round.pk, round.market_day
        self.periods = {one.number: one.span for one in round.periods.order_by("start")}
        self.title = gettext("Secondary band offer")
        self.rules = gettext(
            "It stays sealed until %(deadline)s, and replaces the unit's whole earlier offer. Keep "
            "up and down in the proportion of the period's need."
        ) % {"deadline": formats.when(round.deadline)}

    def require_open(self, unit: ReserveUnit, now: datetime) -> None:
        operations.require_open(self._round, now)

    def offered_by(self, unit: ReserveUnit) -> list[operations.NewBlock]:
        return operations.offered_by(self._round, unit)

    def read(self, upload: Upload, codes: Collection[str]) -> Mapping[str, list[Any]]:
        return sheet.read_offers(upload, self.market_day.day, self.periods, codes)

    def submit(self, offers: Mapping[ReserveUnit, list[Any]], now: datetime, by: Viewer) -> Any:
        return operations.submit_offers(round=self._round, offers=offers, now=now, by=by)


class AdditionalForm(TimesForm):
    change = forms.TypedChoiceField(label=_("Hour of the change"), coerce=int)
    step_mw = NumberField(places=1, label=_("Step in the interconnection programme (MW)"))
    published_at = MomentField(
        step_minutes=1,
        label=_("When the PHF was published"),
        help_text=_("Offers are taken from 10 to 25 minutes after it."),
    )
    up = tenths_field(_("Need up (MW)"), required=False)
    down = tenths_field(
        _("Need down (MW)"),
        required=False,
        help_text=_("Leave both empty for the least band, 6 × √step, split two up to one down."),
    )

    def __init__(self, *args: Any, market_day: MarketDay, **options: Any) -> None:
        super().__init__(*args, **options)
        hours = range(market_day.span.start, market_day.span.end + 1, 4)
        change: Any = self.fields["change"]
        change.choices = [(quarter, formats.when(quarter)) for quarter in hours]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        up, down = data.pop("up", None), data.pop("down", None)
        return data | {"needs": None if up is None and down is None else (up or 0, down or 0)}


class ExceptionalForm(RangeForm):
    unit = forms.ModelChoiceField(
        ReserveUnit.objects.filter(retired_at=None).order_by("code"), label=_("Unit")
    )
    up_tenths = tenths_field(_("Up (MW)"))
    down_tenths = tenths_field(_("Down (MW)"))
    redispatch_wh = SignedField(
        _("Redispatch in each period (MWh)"),
        required=False,
        help_text=_("The change of programme that makes room for the band. Down is negative."),
    )
    grounds = forms.CharField(label=_("Grounds"), max_length=500)
    field_order = ["unit"]

    def clean_redispatch_wh(self) -> int:
        if abs(mwh := self.cleaned_data["redispatch_wh"] or 0) > MOST:
            template = gettext("The most is %(most)s.")
            raise forms.ValidationError(template % {"most": formats.number(MOST)})
        return int(mwh * 1_000_000)
