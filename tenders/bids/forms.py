from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.numbers import kilo, watts
from flex.web.formats import worded
from tenders.bids.eligibility import Standing
from tenders.bids.rules import PRICE_PLACES, Candidate, InadmissibleBid, Offer
from tenders.bids.sheet import LIMITS
from tenders.fields.files import decimal_mark_field
from tenders.fields.numbers import KilowattsField, NumberField, parse_number, typed


@dataclass
class AssetRow:
    asset: Candidate
    chosen: bool
    power: str
    errors: list[str] = field(default_factory=list)

    @property
    def flexible_kw(self) -> str:
        return typed(kilo(self.asset.flexible_w))


class BidForm(forms.Form):
    """Each asset posts `asset-ID` if chosen, and `power-ID`.

    Django refuses a request with over 1,000 fields, so the page's script sends all of those as one
    query string, in `packed`.
    """

    availability_price = NumberField(
        places=PRICE_PLACES, label=_("Availability price (€/MW/h)"), required=False
    )
    utilisation_price = NumberField(
        places=PRICE_PLACES,
        label=_("Utilisation price (€/MWh)"),
        required=False,
        help_text=_("Give either price or both. A missing one counts as 0."),
    )
    minimum_w = KilowattsField(
        label=_("Least award (kW)"),
        required=False,
        help_text=_("Optional. A bid may be awarded in part, but never below this."),
    )

    def __init__(self, data: QueryDict | None, standing: Standing, offer: Offer | None) -> None:
        initial = {name: value or None for name, value in vars(offer).items()} if offer else {}
        super().__init__(data, initial=initial)
        self.standing = standing
        self.posted = _posted_for(offer) if data is None else _unpacked(data)
        self.rows = {asset.id: self._row(asset) for asset in standing.eligible}
        self.others = [asset for asset in standing.assets.values() if asset.unmet]

    def _row(self, asset: Candidate) -> AssetRow:
        power = self.posted.get(f"power-{asset.id}", typed(kilo(asset.flexible_w)))
        return AssetRow(asset, f"asset-{asset.id}" in self.posted, power)

    def clean(self) -> dict[str, Any]:
        """Read every asset that was chosen, eligible or not: none may drop out unnoticed."""
        shares = self.cleaned_data["shares"] = {}
        numbers = (name.removeprefix("asset-") for name in self.posted if name.startswith("asset-"))
        faults = []
        for asset_id in (int(one) for one in numbers if one.isdecimal() and len(one) < 19):
            try:
                shares[asset_id] = watts(parse_number(self.posted.get(f"power-{asset_id}", ""), 3))
            except forms.ValidationError as error:
                faults.append((asset_id, error.messages[0]))
        for asset_id, message in faults:
            asset = self.standing.assets.get(asset_id)
            self._add_asset_error(asset_id, f"{asset.label if asset else asset_id}: {message}")
        return self.cleaned_data

    def as_offer(self) -> Offer:
        return Offer(
            shares=self.cleaned_data["shares"],
            availability_price=self.cleaned_data["availability_price"],
            utilisation_price=self.cleaned_data["utilisation_price"],
            minimum_w=self.cleaned_data["minimum_w"] or 0,
        )

    def show(self, refusal: InadmissibleBid) -> None:
        for fault in refusal.faults:
            if fault.field == "shares":
                self._add_asset_error(fault.asset_id, worded(fault.message))
            else:
                self.add_error(fault.field, worded(fault.message))

    def _add_asset_error(self, asset_id: int | None, message: str) -> None:
        self.add_error(None, message)
        if row := self.rows.get(asset_id or 0):
            row.errors.append(message)


def _unpacked(data: QueryDict) -> dict[str, str]:
    plain = {name: str(data[name]) for name in data}
    return plain | dict(parse_qsl(plain.get("packed", ""), keep_blank_values=True))


def _posted_for(offer: Offer | None) -> dict[str, str]:
    posted: dict[str, str] = {}
    for asset_id, power_w in offer.shares.items() if offer else ():
        posted |= {f"asset-{asset_id}": "on", f"power-{asset_id}": typed(kilo(power_w))}
    return posted


class SheetForm(forms.Form):
    file = forms.FileField(label=_("File of bids"), max_length=255)
    decimal = decimal_mark_field()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        limit = {"limit": LIMITS.file_bytes // 1_000_000}
        self.too_large = gettext("The file is over %(limit)s MB. Split it in two.") % limit
        file = self.fields["file"]
        file.help_text = gettext("CSV or Excel (.xlsx), up to %(limit)s MB.") % limit
        file.widget.attrs |= {"data-max-bytes": LIMITS.file_bytes, "data-too-large": self.too_large}

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > LIMITS.file_bytes:
            raise forms.ValidationError(self.too_large)
        return self.cleaned_data["file"]
