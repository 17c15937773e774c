"""A spreadsheet of band offers: one row for each block."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from flex.errors import Message, Refusal, gettext_noop
from flex.files.cells import shown
from flex.files.errors import BadHeading, BadValue
from flex.files.rows import Row
from tenders.reserves.band.auctions.models import BandPeriod
from tenders.reserves.band.auctions.offers import Offers, block_of
from tenders.reserves.days.offers import NO_SUCH_PERIOD
from tenders.reserves.days.sheets import Upload
from tenders.reserves.rules.brr import Block
from tenders.reserves.units.models import ReserveUnit

_REQUIRED = {"unit": ["unidade", "ufisica"], "mw": ["potencia mw", "power mw", "banda mw"]}
_OPTIONAL = {
    "period": ["periodo", "delivery period", "periodo de entrega"],
    "price": ["preco", "price €/MW/h", "preco €/MW/h"],
    "discount": ["desconto", "discount €/MW/h", "desconto €/MW/h"],
}


def template_rows(
    periods: Iterable[BandPeriod], units: Sequence[ReserveUnit], *, portuguese: bool
) -> list[Sequence[object]]:
    headings = (
        ["Unidade", "Período", "MW", "Preço (€/MW/h)", "Desconto (€/MW/h)"]
        if portuguese
        else ["Unit", "Period", "MW", "Price (€/MW/h)", "Discount (€/MW/h)"]
    )
    return [headings, *([u.code, p.number, None, None, None] for p in periods for u in units)]


def read_offers(
    upload: Upload, *, periods: Sequence[BandPeriod], units: Iterable[ReserveUnit]
) -> tuple[Offers, list[Message]]:
    """Return the offers and any warnings. A row with no MW, price or discount is passed over."""
    table = upload.table(_REQUIRED, _OPTIONAL)
    if not table.headings.keys() & {"price", "discount"}:
        template = gettext_noop("it needs a column headed “price” or “discount”.")
        raise table.place.refusal(BadHeading, template)
    by_code = {unit.code.upper(): unit for unit in units}
    columns = [table.decimals(key, decimal=upload.decimal) for key in ("mw", *_OPTIONAL)]
    offers: dict[tuple[BandPeriod, ReserveUnit], list[Block]] = defaultdict(list)
    for row, mw, number, price, discount in zip(table.rows, *columns, strict=True):
        if (mw, price, discount) == (None, None, None):
            continue
        if not (unit := by_code.get(row.text("unit").upper())):
            template = gettext_noop("“%(text)s” is not one of your reserve units.")
            raise row.place.refusal(BadValue, template, text=shown(row.text("unit")))
        period = _period(row, number, periods)
        try:
            offers[period, unit].append(block_of(period, mw=mw, price=price, discount=discount))
        except Refusal as refusal:
            raise row.place.refusal(BadValue, "%(why)s", why=refusal.message) from None
    if not offers:
        raise table.place.refusal(BadValue, gettext_noop("no row holds a block."))
    return offers, table.warnings


def _period(row: Row, number: Decimal | None, periods: Sequence[BandPeriod]) -> BandPeriod:
    if number is None and len(periods) == 1:
        return periods[0]
    if number is None:
        template = gettext_noop("the auction has several periods, so say which under “period”.")
        raise row.place.refusal(BadValue, template)
    if found := [period for period in periods if period.number == number]:
        return found[0]
    text = shown(row.text("period"))
    raise row.place.refusal(BadValue, NO_SUCH_PERIOD, period=text, first=1, last=len(periods))
