"""The pages on which providers offer. Each market describes itself to them as a `Desk`."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.roles import Viewer
from flex.calendar.rules import Period
from flex.errors import Refusal
from flex.files.rows import Headings
from flex.web import exports, formats
from flex.web.forms import bound, refusals_shown_on
from tenders.reserves.days import sheets
from tenders.reserves.days.fields import RangeForm, SheetForm
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.queries import active_units
from tenders.reserves.units.models import ReserveUnit

MOST_ROWS = 100
SPARE_ROWS = 4


class Desk(ABC):
    market: str
    """Starts the names of its routes, which take `pk`."""
    pk: int
    title: str
    rules: str
    market_day: MarketDay
    periods: Mapping[int, Period]
    row_form: type[RangeForm]
    block: type[Any]
    columns: Headings

    @abstractmethod
    def require_open(self, unit: ReserveUnit, now: datetime) -> None: ...

    @abstractmethod
    def offered_by(self, unit: ReserveUnit) -> Sequence[Any]: ...

    @abstractmethod
    def read(self, upload: sheets.Upload, codes: Collection[str]) -> Mapping[str, list[Any]]: ...

    @abstractmethod
    def submit(self, offers: Mapping[ReserveUnit, list[Any]], now: datetime, by: Viewer) -> Any: ...

    def cells(self, block: Any | None) -> list[list[object]]:
        """Return the template's rows for a block, or for a period that has none."""
        return [list(block[1:]) if block else []]

    def route(self, name: str) -> str:
        return f"tenders:{self.market}-{name}"


def offer_form(request: HttpRequest, desk: Desk, unit_id: int) -> HttpResponse:
    unit, now = get_object_or_404(active_units(request.user), pk=unit_id), timezone.now()
    runs = _runs(desk.offered_by(unit))
    page = {"title": f"{desk.title} · {unit}", "desk": desk, "too_long": len(runs) > MOST_ROWS}
    if request.method != "POST":
        try:
            desk.require_open(unit, now)
        except Refusal as refusal:
            page["closed"] = formats.worded(refusal)
    rows = _formset(desk, request, runs)
    if request.method == "POST" and "more" not in request.POST and rows.is_valid():
        try:
            blocks = [
                desk.block(period, **{name: row.cleaned_data[name] for name in desk.columns})
                for row in rows
                if _is_filled(row, desk)
                for period in row.cleaned_data["periods"]
            ]
            return _received(request, desk, desk.submit({unit: blocks}, now, request.user))
        except Refusal as refusal:
            page["refusal"] = formats.worded(refusal)
    return render(request, "tenders/reserves/days/offer.html", page | {"rows": rows})


def _formset(desk: Desk, request: HttpRequest, runs: list[dict[str, Any]]) -> Any:
    limits: dict[str, Any] = {
        "max_num": MOST_ROWS + SPARE_ROWS,
        "absolute_max": MOST_ROWS + 2 * SPARE_ROWS,
    }
    factory = forms.formset_factory(desk.row_form, extra=SPARE_ROWS, validate_max=True, **limits)
    options: dict[str, Any] = {"form_kwargs": {"periods": desk.periods}}
    if request.method != "POST":
        return factory(initial=runs[:MOST_ROWS], **options)
    posted = factory(request.POST, **options)
    if "more" not in request.POST:
        return posted
    return factory(initial=[{field.name: field.data for field in row} for row in posted], **options)


def _is_filled(row: forms.Form, desk: Desk) -> bool:
    return any(isinstance(row.cleaned_data.get(name), Decimal) for name in desk.columns)


def _runs(blocks: Sequence[Any]) -> list[dict[str, Any]]:
    """Join equal blocks of consecutive periods into the rows of the form."""
    rows: list[dict[str, Any]] = []
    latest: dict[object, dict[str, Any]] = {}
    seen: Counter[object] = Counter()
    for block in sorted(blocks, key=lambda one: one.period):
        seen[block] += 1
        key = block[1:], seen[block]
        if key not in latest or latest[key]["last"] != block.period - 1:
            latest[key] = {**block._asdict(), "first": block.period}
            rows.append(latest[key])
        latest[key]["last"] = block.period
    return rows


def sheet_form(request: HttpRequest, desk: Desk) -> HttpResponse:
    now, units = timezone.now(), {unit.code: unit for unit in active_units(request.user)}
    if (kind := request.GET.get("export")) in exports.CONTENT_TYPES:
        rows = _template(desk, desk.market_day.day, units.values())
        return exports.download(rows, name=f"{desk.market}-{desk.market_day}", kind=kind)
    form = bound(request, SheetForm)
    if form.is_valid():
        with refusals_shown_on(form):
            offers = {units[code]: own for code, own in desk.read(form.upload(), units).items()}
            return _received(request, desk, desk.submit(offers, now, request.user))
    page = {"title": desk.title, "desk": desk, "form": form}
    return render(request, "tenders/reserves/days/sheet.html", page)


def _template(desk: Desk, day: date, units: Collection[ReserveUnit]) -> Iterator[Sequence[object]]:
    headings = {**sheets.DAY, **sheets.UNIT, **sheets.PERIOD, **sheets.STARTS, **desk.columns}
    yield sheets.heading_row(headings, portuguese=formats.in_portuguese())
    for unit in units:
        blocks = desk.offered_by(unit)
        for number, span in desk.periods.items():
            for block in [one for one in blocks if one.period == number] or [None]:
                for cells in desk.cells(block):
                    plain = [c.normalize() if isinstance(c, Decimal) else c for c in cells]
                    padding = [None] * (len(desk.columns) - len(plain))
                    yield [day, unit.code, number, formats.clock(span.start), *plain, *padding]


def _received(request: HttpRequest, desk: Desk, offers: Sequence[Any]) -> HttpResponse:
    reasons = [r for offer in offers for r in offer.blocks.values_list("reason", flat=True)]
    counts = {"valid": reasons.count(""), "refused": len(reasons) - reasons.count("")}
    if not reasons:
        messages.success(request, _("The offer was withdrawn."))
    elif counts["refused"]:
        text = _(
            "Offer received. Valid blocks: %(valid)s. Refused blocks: %(refused)s, listed first."
        )
        messages.warning(request, text % counts)
    else:
        messages.success(request, _("Offer received. Valid blocks: %(valid)s.") % counts)
    return redirect(desk.route("blocks"), desk.pk)


class RowForm(RangeForm):
    """One row of an offer. A row without numbers is left out; one with some needs them all."""

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        numbers = [name for name, field in self.fields.items() if not field.required]
        if any(data.get(name) is not None for name in numbers):
            for name in numbers:
                if name in data and data[name] is None:
                    self.add_error(name, self.fields[name].error_messages["required"])
        return data
