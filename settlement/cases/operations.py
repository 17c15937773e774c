"""Stores a case in the ordinary tables."""

from collections import Counter
from dataclasses import replace
from typing import Any

from django.db import transaction

from flex.access.roles import Actor, Role, require
from flex.assets.models import Asset
from flex.assets.operations import record_asset
from flex.audit.operations import audit
from flex.calendar.operations import add_extra_holiday
from flex.calendar.rules import ALL_DAYS, Period, start_of
from flex.errors import Refusal
from flex.metering.operations import store_readings
from flex.parameters.operations import amend_parameter
from flex.parameters.queries import amendments
from flex.programmes.operations import store_programme
from flex.providers.models import Provider
from settlement.cases.rules import Case, Others
from settlement.payments.loading import load_units
from settlement.payments.rules.market import Unit
from settlement.runs.models import UnitProgress
from tenders.contracts.models import Contract
from tenders.contracts.operations import record_contract
from tenders.dispatch import records
from tenders.dispatch.rules import Call

CASE_PROVIDER = "Loaded cases"
_REASON = "As recorded in the case."


class CaseConflict(Refusal):
    pass


@transaction.atomic
def load_case(*, case: Case, by: Actor) -> None:
    """Store a case, or what is new in one that was loaded before."""
    require(by, Role.ADMINISTRATOR)
    if case.others != Others() or case.now is not None:
        raise CaseConflict(
            "%(name)s is evidence with stand-ins for other parties' data, or for days that had not "
            "ended. It cannot be stored; use `recompute`.",
            name=case.name,
        )
    provider = Provider.objects.filter(name=CASE_PROVIDER, nif="").first()
    provider = provider or Provider.objects.create(
        name=CASE_PROVIDER, status=Provider.Status.APPROVED
    )
    for day in sorted(case.extra_holidays):
        add_extra_holiday(day=day, by=by)
    _store_amendments(case, by)
    assets = _store_assets(case, provider, by)
    _store_programmes(case, assets, by)
    for unit in case.units:
        contract = _store_contract(case, unit, provider, assets, by)
        _store_instructions(case, unit, contract, by)
        dates = {"case_first_day": case.days.first, "case_last_day": case.days.last}
        UnitProgress.objects.update_or_create(
            contract=contract, defaults=dates | {"settled_to": None}
        )
    if case.series:
        store_readings(series=case.series, source=f"case {case.name}", by=by)
    audit("case.loaded", by=by, subject=provider, name=case.name)


def _store_amendments(case: Case, by: Actor) -> None:
    stored = {(one.name, one.applies_from): one.value for one in amendments()}
    for (name, day), value in {(a.name, a.applies_from): a.value for a in case.amendments}.items():
        if stored.get((name, day)) != value:
            amend_parameter(name=name, applies_from=day, value=value, reason=_REASON, by=by)


def _store_assets(case: Case, provider: Provider, by: Actor) -> dict[str, Asset]:
    earlier = Asset.objects.filter(provider=provider) | Asset.objects.filter(provider=None)
    assets = {asset.cpe: asset for asset in earlier}
    contracted = {site.cpe for unit in case.units for site in unit.sites}
    for site in case.sites:
        provides = site.cpe not in case.plant_cpes
        if site.cpe not in assets:
            owner = provider if provides or site.cpe in contracted else None
            assets[site.cpe] = record_asset(
                site=site, provider=owner, provides_flexibility=provides, by=by
            )
        elif (assets[site.cpe].as_site(), assets[site.cpe].provides_flexibility) != (
            site,
            provides,
        ):
            raise _conflict(case, f"asset {site.cpe} is already stored, with other details")
    return assets


def _store_programmes(case: Case, assets: dict[str, Asset], by: Actor) -> None:
    for cpe, versions in case.programmes.items():
        stored = Counter(row.as_version() for row in assets[cpe].programmes.all())
        for version in versions:
            stored[version] -= 1
            if stored[version] < 0:
                store_programme(asset=assets[cpe], version=version, by=by)


def _store_contract(
    case: Case, unit: Unit, provider: Provider, assets: dict[str, Asset], by: Actor
) -> Contract:
    contract = Contract.objects.filter(code=unit.code).first() or record_contract(
        code=unit.code,
        provider=provider,
        assets=[assets[site.cpe] for site in unit.sites],
        product=unit.product,
        direction=unit.direction,
        flexible_w=unit.flexible_w,
        availability_price=unit.availability_price,
        utilisation_price=unit.utilisation_price,
        service=unit.service,
        by=by,
    )
    stored = load_units([contract], ALL_DAYS)[contract.pk]
    if contract.provider != provider or _terms(stored) != _terms(unit):
        raise _conflict(case, f"unit {unit.code} is already stored, with other assets or terms")
    notices = [notice for notice in unit.notices if notice.period]
    if not (
        set(stored.notices) <= set(notices) and set(stored.unavailable) <= set(unit.unavailable)
    ):
        raise _conflict(
            case, f"unit {unit.code} has a notice or unavailability that the case lacks"
        )
    for notice in notices:
        if notice not in stored.notices:
            span = _span(notice.period)
            records.record_notice(contract=contract, issued_at=notice.issued_at, by=by, **span)
    for period in unit.unavailable:
        if period not in stored.unavailable:
            records.record_unavailability(contract=contract, by=by, **_span(period))
    return contract


def _store_instructions(case: Case, unit: Unit, contract: Contract, by: Actor) -> None:
    stored = {one.code: one for one in contract.instructions.all()}
    for call in unit.calls:
        earlier = stored.pop(call.code, None)
        if earlier is None:
            records.record_instruction(
                contract=contract, code=call.code, kind=call.kind, by=by, **_state(call)
            )
        elif earlier.kind != call.kind:
            raise _conflict(case, f"instruction {call.code} is already stored, as another kind")
        else:
            records.revise_instruction(earlier, cause="reloaded", by=by, **_state(call))
    for left_out in stored.values():
        records.revise_instruction(left_out, cause="cancelled", by=by, cancelled=True)


def _terms(unit: Unit) -> Unit:
    sites = tuple(sorted(unit.sites, key=lambda site: site.cpe))
    return replace(unit, sites=sites, calls=(), notices=(), unavailable=())


def _span(period: Period) -> dict[str, Any]:
    return {"start": start_of(period.start), "end": start_of(period.end)}


def _state(call: Call) -> dict[str, Any]:
    return _span(call.period) | {
        "issued_at": call.issued_at,
        "power_w": call.power_w,
        "changes": [list(change) for change in call.changes],
        "cancelled": False,
        "acknowledged_at": call.acknowledged_at,
        "declined": call.declined,
        "excluded_cpes": sorted(call.excluded_cpes),
        "exclusion_reason": _REASON if call.excluded_cpes else "",
        "waiver_reason": _REASON if call.reactive_waived else "",
        "withholding_reason": _REASON if call.withheld else "",
    }


def _conflict(case: Case, problem: str) -> CaseConflict:
    return CaseConflict(
        "%(name)s: %(problem)s. Nothing was stored; load this case into another database.",
        name=case.name,
        problem=problem,
    )
