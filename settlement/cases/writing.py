"""Writes a case as a zip. The same case always gives the same bytes, and so the same checksum."""

import io
import json
import zipfile
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from flex.assets.rules import Site
from flex.calendar.rules import Days, Period, start_of, utc_text
from flex.metering.series import MISSING, Series
from flex.numbers import kilo
from flex.programmes.rules import Version
from settlement.cases.rules import Case
from settlement.payments.rules.market import Unit
from tenders.contracts.rules import Window, clock_text
from tenders.dispatch.rules import Call

Document = dict[str, Any]


def case_zip(case: Case, *, beside: Mapping[str, str] | None = None) -> bytes:
    """Return the zip, with any further text files beside `case.json`."""
    files = {"case.json": json_text(_case(case)), **(beside or {})}
    files |= {f"meters/{one.cpe}.csv": "".join(_lines(one)) for one in case.series}
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name in sorted(files):
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, files[name], zipfile.ZIP_DEFLATED)
    return content.getvalue()


def json_text(document: Document) -> str:
    return json.dumps(document, indent=1, ensure_ascii=False) + "\n"


def _lines(series: Series) -> Iterator[str]:
    yield "cpe,start,import_kw,export_kw,reactive_kvar,status\n"
    columns = (series.quarters, series.net_w, series.reactive_var, series.estimated)
    for quarter, net, reactive, estimated in zip(*(c.tolist() for c in columns), strict=True):
        power = f"{kilo(max(net, 0))},{kilo(max(-net, 0))}"
        status = "estimated" if estimated else "measured"
        kvar = "" if reactive == MISSING else kilo(reactive)
        yield f"{series.cpe},{_instant(quarter)},{power},{kvar},{status}\n"


def _case(case: Case) -> Document:
    return {
        "format": 1,
        **_days(case.days),
        **_given(
            as_of=case.now and _instant(case.now),
            extra_holidays=sorted(map(str, case.extra_holidays)),
            parameters=[
                {"name": one.name, "from": str(one.applies_from), "value": _decimal(one.value)}
                for one in case.amendments
            ],
        ),
        "assets": [_asset(site, case) for site in case.sites],
        "units": [_unit(unit) for unit in case.units],
        **_given(
            programmes=[
                _programme(cpe, version)
                for cpe in sorted(case.programmes)
                for version in case.programmes[cpe]
            ]
        ),
    }


def _asset(site: Site, case: Case) -> Document:
    others = case.others
    asset: Document = {
        "cpe": site.cpe,
        "technology": site.technology,
        "installed_kw": _kw(site.installed_w),
    }
    if site.coordinates:
        asset["latitude"], asset["longitude"] = site.coordinates
    if site.cpe in case.plant_cpes:
        asset["provides_flexibility"] = False
    if site.cpe in others.neighbours:
        asset["neighbours"] = list(others.neighbours[site.cpe])
    return asset | _given(
        wholesale_programme=site.wholesale_programme,
        other_instructions=[_span(one) for one in others.instructions.get(site.cpe, ())],
        under_contract=[str(day) for day in others.contract_days.get(site.cpe, ())],
    )


def _unit(unit: Unit) -> Document:
    return {
        "id": unit.code,
        "assets": [site.cpe for site in unit.sites],
        "product": unit.product,
        "direction": unit.direction,
        "flexible_kw": _kw(unit.flexible_w),
        "availability_price": _decimal(unit.availability_price),
        "utilisation_price": _decimal(unit.utilisation_price),
        "service": {
            **_days(unit.service.days),
            "windows": list(map(_window, unit.service.windows)),
        },
        **_given(
            availability_notices=[
                {"issued_at": utc_text(one.issued_at), **_span(one.period)} for one in unit.notices
            ],
            unavailable=[_span(period) for period in unit.unavailable],
        ),
        "instructions": [_instruction(call) for call in unit.calls],
    }


def _window(window: Window) -> Document:
    return {
        "months": sorted(window.months),
        "days": window.days,
        "start": clock_text(window.start_minute),
        "end": clock_text(window.end_minute),
    }


def _instruction(call: Call) -> Document:
    return {
        "id": call.code,
        "kind": call.kind,
        "issued_at": utc_text(call.issued_at),
        **_span(call.period),
        "power_kw": _kw(call.power_w),
    } | _given(
        acknowledged_at=call.acknowledged_at and utc_text(call.acknowledged_at),
        declined=call.declined,
        changes=[{"from": _instant(start), "power_kw": _kw(w)} for start, w in call.changes],
        excluded_assets=sorted(call.excluded_cpes),
        reactive_waived=call.reactive_waived,
        withheld=call.withheld,
    )


def _programme(cpe: str, version: Version) -> Document:
    return {
        "cpe": cpe,
        "source": version.source,
        "received_at": utc_text(version.received_at),
        "start": _instant(version.start),
        "resolution_minutes": version.resolution_minutes,
        "injection_kw": [_kw(value) for value in version.injection_w],
    }


def _given(**fields: object) -> Document:
    return {name: value for name, value in fields.items() if value}


def _days(days: Days) -> Document:
    return {"from": str(days.first), "to": str(days.last)}


def _span(period: Period) -> Document:
    return {"start": _instant(period.start), "end": _instant(period.end)}


def _instant(quarter: int) -> str:
    return utc_text(start_of(quarter))


def _kw(watts: int) -> str:
    return _decimal(kilo(watts))


def _decimal(value: Decimal) -> str:
    return f"{value.normalize():f}"
