"""What a provider says of an asset, and what can be wrong with that."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TypeAlias

from flex.assets.places import checked_point
from flex.assets.plans import Plan
from flex.assets.rules import WEATHER_DRIVEN, Technology, Voltage, clean_cpe
from flex.errors import Message, Refusal, gettext_noop
from flex.numbers import MAX_WATTS

Faults: TypeAlias = dict[str, Message]
"""By the name of a field, as the form and the file's columns have it."""

MAX_NAME_LENGTH = 200
NEEDED = Message(gettext_noop("This must be filled in."))
_ASKED_AS = {
    "installed_w": "installed_kw",
    "flexible_w": "flexible_kw",
    "offers_up": "directions",
    "offers_down": "directions",
    "latitude": "location",
    "longitude": "location",
    "planned": "state",
}


class InvalidAsset(Refusal):
    def __init__(self, faults: Mapping[str, Message]) -> None:
        super().__init__("%(fault)s", fault=next(iter(faults.values())))
        self.faults = faults


class InvalidPower(Refusal):
    pass


@dataclass(frozen=True)
class Description:
    name: str = ""
    cpe: str = ""
    technology: str = ""
    installed_w: int = 0
    flexible_w: int = 0
    offers_up: bool = False
    offers_down: bool = False
    voltage: str = ""
    latitude: float | None = None
    longitude: float | None = None
    planned: bool = False
    plan: str = ""
    wholesale_programme: bool = False
    market_unit: str = ""

    def tidied(self) -> "Description":
        """Drop the plan of an asset that is not planned."""
        return replace(self, plan="") if self.plan and not self.planned else self

    def differences(self, other: "Description") -> list[str]:
        """Return the fields in which two descriptions differ."""
        names = [name for name, value in vars(self).items() if value != getattr(other, name)]
        return list(dict.fromkeys(_ASKED_AS.get(name, name) for name in names))


def exact_watts(kw: Decimal) -> int:
    if not 0 <= kw <= MAX_WATTS // 1000:
        template = gettext_noop("A power must be between 0 and %(limit)s kW.")
        raise InvalidPower(template, limit=MAX_WATTS // 1000)
    # A spreadsheet's formula leaves noise far beyond the watt.
    if abs(kw * 1000 - round(kw * 1000)) > Decimal("0.000001"):
        raise InvalidPower(gettext_noop("A power in kW has at most three decimals."))
    return round(kw * 1000)


def tidy_name(text: str) -> str:
    return "".join(filter(str.isprintable, " ".join(text.split())))


def asset_faults(asset: Description) -> Faults:
    return {**dict(_offer_faults(asset)), **dict(_site_faults(asset))}


def neighbour_faults(plant: Description) -> Faults:
    faults = dict(_site_faults(plant))
    if not plant.cpe:
        faults["cpe"] = NEEDED
    if plant.technology and plant.technology not in WEATHER_DRIVEN:
        template = gettext_noop("Only solar, wind and hydro plants serve as neighbours.")
        faults["technology"] = Message(template)
    return faults


def _site_faults(site: Description) -> Iterator[tuple[str, Message]]:
    if len(site.name) > MAX_NAME_LENGTH:
        template = gettext_noop("A name has at most %(limit)s characters.")
        yield "name", Message(template, {"limit": MAX_NAME_LENGTH})
    try:
        if site.cpe and clean_cpe(site.cpe) != site.cpe:
            yield "cpe", Message(gettext_noop("Write the CPE in capitals, without spaces."))
    except Refusal as refusal:
        yield "cpe", refusal.message
    if site.technology not in list(Technology):
        yield "technology", NEEDED
    if not 0 < site.installed_w <= MAX_WATTS:
        yield "installed_kw", Message(gettext_noop("Give a power above zero."))
    if site.latitude is None or site.longitude is None:
        yield "location", NEEDED
        return
    try:
        checked_point(site.latitude, site.longitude)
    except Refusal as refusal:
        yield "location", refusal.message


def _offer_faults(asset: Description) -> Iterator[tuple[str, Message]]:
    if not asset.cpe and not asset.planned:
        yield "cpe", Message(gettext_noop("Only a planned asset may lack a CPE."))
    elif not asset.cpe and not asset.name:
        yield "name", Message(gettext_noop("An asset without a CPE needs a name."))
    if asset.flexible_w <= 0:
        yield "flexible_kw", Message(gettext_noop("Give a power above zero."))
    elif 0 < asset.installed_w < asset.flexible_w:
        template = gettext_noop("The flexible power cannot exceed the installed power.")
        yield "flexible_kw", Message(template)
    if not (asset.offers_up or asset.offers_down):
        yield "directions", NEEDED
    if asset.voltage not in list(Voltage):
        yield "voltage", NEEDED
    if asset.plan and asset.plan not in list(Plan):
        yield "plan", NEEDED
    elif asset.plan == Plan.ADDED_STORAGE and asset.technology != Technology.STORAGE:
        yield "plan", Message(gettext_noop("This applies only to storage."))
    if asset.market_unit and not asset.wholesale_programme:
        template = gettext_noop("Only an asset with a wholesale programme has a market unit.")
        yield "market_unit", Message(template)
    elif not re.fullmatch(r"([A-Za-z0-9][A-Za-z0-9._-]{0,39})?", asset.market_unit):
        template = gettext_noop("A code has up to 40 letters, digits, dots, dashes or underscores.")
        yield "market_unit", Message(template)
