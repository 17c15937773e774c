from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from flex.errors import Refusal
from flex.web.formats import worded
from tenders.fields.numbers import SignedField, WholeField, tenths_field
from tenders.fields.times import MomentField, TimesForm, day_field
from tenders.reserves.band.auctions.offers import require_whole_block
from tenders.reserves.units.fields import RowsForm


class DeliveryForm(forms.Form):
    first_day = day_field(_("First day"))
    last_day = day_field(_("Last day"))
    need_tenths = tenths_field(_("Need (MW)"))
    reserve_cents = WholeField(places=2, label=_("Reserve price (€/MW/h)"))


class AuctionForm(TimesForm, RowsForm):
    row, legend, shown = DeliveryForm, _("Delivery period %(number)s"), 1
    name = forms.CharField(label=_("Name"), max_length=100)
    deadline = MomentField(label=_("Deadline for offers"), step_minutes=1)


class BlockForm(forms.Form):
    mw = SignedField(_("Power (MW)"))
    price = SignedField(_("Price (€/MW/h)"), required=False)
    discount = SignedField(_("Discount (€/MW/h)"), required=False)

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            try:
                require_whole_block(**self.cleaned_data)
            except Refusal as refusal:
                raise forms.ValidationError(worded(refusal)) from None
        return self.cleaned_data


class OfferForm(RowsForm):
    row, legend = BlockForm, _("Block %(number)s")


class ReasonForm(forms.Form):
    note = forms.CharField(label=_("Reason"), max_length=500, widget=forms.Textarea({"rows": 3}))
