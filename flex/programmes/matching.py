"""Finds the asset that each series is for, and checks that it can be stored."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from flex.access.roles import Viewer, access_of
from flex.assets import queries as assets
from flex.assets.models import Asset
from flex.assets.rights import holds
from flex.batches import batches, grouped
from flex.calendar.rules import ALL_DAYS, Days
from flex.errors import Message, gettext_noop
from flex.files.cells import shown
from flex.numbers import MAX_WATTS, kilo
from flex.programmes import errors
from flex.programmes.reading import ProgrammeFile, Series
from flex.programmes.rules import MOST_VALUES

MOST_VERSIONS = 5000
_CPE = re.compile(r"PT[0-9]{16}[A-Z]{2}")
_SUSPECT_SHARE = 200
"""A peak below this fraction of the installed power suggests MW where kW were meant."""


@dataclass(frozen=True)
class Matched:
    asset: Asset
    series: Series


@dataclass(frozen=True)
class Plan:
    """What storing a file would do."""

    file: ProgrammeFile
    entries: Sequence[Matched]
    warnings: Sequence[Message]


def match(series: Series, user: Viewer) -> Matched:
    """Return a series with its asset, which it names by CPE."""
    return _matched(series, list(assets.visible_to(user).filter(cpe=series.key)), user)


def plan_for(file: ProgrammeFile, user: Viewer, *, cpe: str | None = None) -> Plan:
    """Match a file to a user's assets. `cpe` stands in where the file names none of them."""
    known = _candidates(file, user, cpe)
    entries, warnings = [], [*file.warnings]
    for series in file.series:
        if series.key not in known:
            continue
        try:
            entries.append(_matched(series, known[series.key], user))
        except errors.UnfitAsset as refusal:
            # One provider's doubtful unit code must not hold up the whole market's references.
            if not (file.by_market_unit and access_of(user).is_staff):
                raise
            warnings.append(refusal.message)
    _check_entries(entries, warnings, cpe)
    if others := {series.key for series in file.series} - known.keys():
        template = gettext_noop("Units passed over because no asset has their code: %(units)s.")
        warnings.append(Message(template, {"units": shown(", ".join(sorted(others)))}))
    return Plan(file, entries, _distinct([*warnings, *doubts_about(entries)]))


def _candidates(file: ProgrammeFile, user: Viewer, cpe: str | None) -> dict[str, list[Asset]]:
    """Return the assets that each key may mean. Only a market's file may have other keys too."""
    keys = {series.key for series in file.series}
    visible = assets.visible_to(user).exclude(cpe="")
    coded = visible.exclude(market_unit="")
    pairs = [(asset.market_unit.upper(), asset) for asset in coded]
    pairs = [(code, asset) for code, asset in pairs if not _CPE.fullmatch(code)]
    pairs += [(one.cpe, one) for some in batches(keys) for one in visible.filter(cpe__in=some)]
    known = dict(grouped((key, asset) for key, asset in pairs if key in keys))
    if file.by_market_unit:
        if not known:
            template = gettext_noop(
                "No asset has any of this file’s market units: %(units)s. Enter the unit’s code on "
                "the asset’s page."
            )
            raise errors.UnknownAsset(template, units=shown(", ".join(sorted(keys))))
        return known
    if len(keys) == 1 and not known and not _CPE.fullmatch(min(keys)):
        if not cpe:
            template = gettext_noop("%(file)s does not name an asset. Say which CPE it is for.")
            raise errors.NeedsCpe(template, file=file.name)
        if not (named := list(visible.filter(cpe=cpe))):
            raise _unknown(cpe)
        return dict.fromkeys(keys, named)
    if strangers := keys - known.keys():
        raise _unknown(min(strangers))
    return known


def _check_entries(entries: list[Matched], warnings: list[Message], cpe: str | None) -> None:
    if not entries:
        raise errors.UnfitAsset("%(cause)s", cause=warnings[-1])
    if len(entries) > MOST_VERSIONS:
        template = gettext_noop("A file may hold at most %(limit)s programmes. Split it.")
        raise errors.BadValues(template, limit=MOST_VERSIONS)
    if cpe and (other := next((one for one in entries if one.asset.cpe != cpe), None)):
        template = gettext_noop("The file has a programme for %(found)s, not only for %(cpe)s.")
        raise errors.UnfitAsset(template, found=other.asset.cpe, cpe=cpe)


def _matched(series: Series, candidates: list[Asset], user: Viewer) -> Matched:
    if not candidates:
        raise _unknown(series.key)
    cpe = candidates[0].cpe
    _check_series(series, cpe)
    if not (candidates := [asset for asset in candidates if asset.wholesale_programme]):
        template = gettext_noop("%(cpe)s is not registered as having a wholesale market programme.")
        raise errors.NoWholesaleProgramme(template, cpe=cpe)
    days = series.period.days
    if access_of(user).is_staff:
        days = Days(days.last, days.last)  # A reference may span a change of provider.
    if not (held := [asset for asset in candidates if holds(asset, days)]):
        template = gettext_noop(
            "The right to CPE %(cpe)s is not confirmed for every day from %(first)s to %(last)s."
        )
        raise errors.RightNotConfirmed(template, cpe=cpe, first=days.first, last=days.last)
    if len(held) > 1:
        template = gettext_noop(
            "Several assets have the market unit %(unit)s, and its programme cannot be divided "
            "among them. Send one for each CPE, as CSV or JSON."
        )
        raise errors.SharedMarketUnit(template, unit=series.key)
    return Matched(held[0], series)


def _check_series(series: Series, cpe: str) -> None:
    if series.resolution_minutes == 60 and series.start % 4:
        raise errors.BadStart(gettext_noop("An hourly programme must start on the hour."))
    days = series.period.days
    if days.first not in ALL_DAYS or days.last not in ALL_DAYS:
        raise errors.BadStart(gettext_noop("A programme must lie between the years 2000 and 2099."))
    if len(series.injection_w) > MOST_VALUES:
        template = gettext_noop("A programme may have at most %(limit)s values. Split it.")
        raise errors.BadValues(template, limit=MOST_VALUES)
    if max(map(abs, series.injection_w)) > MAX_WATTS:
        template = gettext_noop(
            "The programme for %(cpe)s goes beyond %(limit)s MW. Check its unit."
        )
        raise errors.BadValues(template, cpe=cpe, limit=MAX_WATTS // 10**6)


def doubts_about(entries: Sequence[Matched]) -> Iterator[Message]:
    """Yield what looks like a slip, though it may be true."""
    for asset, stretches in grouped((one.asset, one.series) for one in entries).items():
        peak = max(abs(value) for series in stretches for value in series.injection_w)
        if peak > asset.installed_w or 0 < peak * _SUSPECT_SHARE < asset.installed_w:
            template = gettext_noop(
                "%(cpe)s peaks at %(peak)s kW, but has %(installed)s kW installed. Check that MW "
                "and kW were not mixed up."
            )
            sizes = {"peak": _kw(peak), "installed": _kw(asset.installed_w)}
            yield Message(template, {"cpe": asset.cpe, **sizes})
        if any(one.period.end < after.start for one, after in pairwise(stretches)):
            template = gettext_noop(
                "%(cpe)s has gaps between its values. They are not taken as zero: earlier versions "
                "still hold there."
            )
            yield Message(template, {"cpe": asset.cpe})


def _kw(watts: int) -> str:
    return format(kilo(watts).normalize(), "f")


def _unknown(key: str) -> errors.UnknownAsset:
    template = gettext_noop("No asset has the CPE or market unit “%(key)s”.")
    return errors.UnknownAsset(template, key=shown(key))


def _distinct(messages: list[Message]) -> list[Message]:
    return list({str(message): message for message in messages}.values())
