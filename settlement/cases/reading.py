"""Reads a case from a folder or a zip."""

from pathlib import Path

from flex.batches import grouped
from flex.calendar.rules import Period, quarter_at
from flex.documents import read_document
from flex.errors import Message
from flex.metering.reading import MeterFile, NeedsCpe, NeedsLabels, combine, read_meter_file
from flex.metering.reading.errors import NeedsDateOrder, NeedsDecimalMark, NoReadings
from settlement.cases.files import UnreadableCase, case_files
from settlement.cases.rules import Case, Others
from settlement.cases.schema import AssetPart, CaseDocument, MeterFilePart

_OPTIONS = {
    NeedsCpe: "cpe",
    NeedsLabels: "labels",
    NeedsDecimalMark: "decimal",
    NeedsDateOrder: "dates",
}


def read_case(path: Path) -> Case:
    files = case_files(path)
    document, unknown = read_document(files.document, CaseDocument, name="case.json")
    if absent := document.meter_files.keys() - files.meters.keys():
        raise UnreadableCase("case.json: meter_files: no meters/%(name)s", name=min(absent))
    meters = [_meter_file(name, files.meters[name], document) for name in sorted(files.meters)]
    warnings = [warning for one in meters for warning in one.warnings]
    warnings += [
        Message("case.json: the field “%(name)s” is ignored.", {"name": n}) for n in unknown
    ]
    if not meters:
        warnings.append(Message("The case has no files in meters/."))
    sites = {asset.cpe: asset.as_site() for asset in document.assets}
    return Case(
        name=path.resolve().name,
        days=document.days,
        extra_holidays=frozenset(document.extra_holidays),
        amendments=tuple(one.as_amendment() for one in document.parameters),
        sites=tuple(sites.values()),
        plant_cpes=frozenset(one.cpe for one in document.assets if not one.provides_flexibility),
        units=tuple(one.as_unit(sites) for one in document.units),
        programmes=dict(grouped((one.cpe, one.as_version()) for one in document.programmes)),
        series=tuple(combine(meters)),
        warnings=tuple(warnings),
        now=quarter_at(document.as_of) if document.as_of else None,
        others=_others(document.assets),
    )


def _others(assets: list[AssetPart]) -> Others:
    return Others(
        instructions=grouped(
            (asset.cpe, Period.covering(span.start, span.end))
            for asset in assets
            for span in asset.other_instructions
        ),
        neighbours={one.cpe: one.neighbours for one in assets if one.neighbours is not None},
        contract_days={one.cpe: one.under_contract for one in assets if one.under_contract},
    )


def _meter_file(name: str, source: Path | bytes, document: CaseDocument) -> MeterFile:
    options = document.meter_files.get(name, MeterFilePart()).model_dump()
    try:
        try:
            return read_meter_file(source, name=f"meters/{name}", **options)
        except NeedsCpe:
            if cpe := _implied_cpe(name, document):
                options["cpe"] = cpe
                return read_meter_file(source, name=f"meters/{name}", **options)
            raise
    except NoReadings as empty:
        # A meter that was never read is a fact of the case: its instructions are pending.
        return MeterFile(name, [], [empty.message], empty.message)
    except (NeedsCpe, NeedsLabels, NeedsDecimalMark, NeedsDateOrder) as question:
        raise UnreadableCase(
            '%(question)s In a case, say so in case.json: "meter_files": {"%(name)s": '
            '{"%(option)s": ...}}.',
            question=question.message,
            name=name,
            option=_OPTIONS[type(question)],
        ) from None


def _implied_cpe(name: str, document: CaseDocument) -> str | None:
    """Return the asset that a file is named after, or else a case's only asset."""
    cpes = [asset.cpe for asset in document.assets]
    named = [cpe for cpe in cpes if cpe in name.upper()] or cpes
    return named[0] if len(named) == 1 else None
