"""What storing a file would do: which rows are new, which change something, which are wrong."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from flex.assets import labels
from flex.assets.bulk import reading
from flex.assets.bulk.models import HeldFile
from flex.assets.descriptions import Description, Faults, asset_faults, neighbour_faults
from flex.assets.models import Asset
from flex.assets.registration import change_faults, key_of
from flex.errors import Message, gettext_noop

Check = Callable[[Asset | None, Description], Faults]


class Fault(NamedTuple):
    row: int
    heading: object
    message: Message


@dataclass
class Review:
    absent: list[object]
    new: list[Description] = field(default_factory=list)
    changed: list[tuple[Asset, Description]] = field(default_factory=list)
    unchanged: int = 0
    faults: list[Fault] = field(default_factory=list)

    @property
    def counts(self) -> dict[str, int]:
        return {"new": len(self.new), "changed": len(self.changed), "unchanged": self.unchanged}


def layout_of(purpose: str) -> reading.Layout:
    return reading.ASSETS if purpose == HeldFile.Purpose.ASSETS else reading.NEIGHBOURS


def review_file(held: HeldFile, *, decimal: str | None, today: date) -> Review:
    layout = layout_of(held.purpose)
    found = reading.read_lines(bytes(held.content), name=held.name, layout=layout, decimal=decimal)

    def check(asset: Asset | None, one: Description) -> Faults:
        if layout is reading.NEIGHBOURS:
            return neighbour_faults(one)
        return change_faults(asset, one, today, staff=False) if asset else asset_faults(one)

    stored = Asset.objects.filter(provider=held.provider_id)
    if layout is reading.NEIGHBOURS:
        stored = stored.filter(provides_flexibility=False)
    return _review(found, {key_of(asset.description): asset for asset in stored}, check)


def _review(found: reading.Reading, stored: dict[tuple[str, str], Asset], check: Check) -> Review:
    review = Review([labels.FIELDS[column] for column in found.absent])
    first_rows: dict[tuple[str, str], int] = {}
    for line in found.lines:
        key = key_of(Description(**line.values))
        asset = None if "cpe" in line.faults else stored.get(key)
        one = replace(asset.description if asset else Description(), **line.values).tidied()
        is_same = asset is not None and one == asset.description
        faults = ({} if is_same else check(asset, one)) | line.faults
        if key[1] and (first := first_rows.setdefault(key, line.number)) != line.number:
            repeated = Message(gettext_noop("Row %(row)s already has this."), {"row": first})
            faults = faults if "cpe" in line.faults else {key[0]: repeated} | faults
        if faults:
            named = [name for name in labels.FIELDS if name in faults]
            review.faults += [Fault(line.number, labels.FIELDS[n], faults[n]) for n in named]
        elif asset is None:
            review.new.append(one)
        elif is_same:
            review.unchanged += 1
        else:
            review.changed.append((asset, one))
    return review
