"""Bids in bulk: the template, what a filled one would bid, and the ticket from preview to bids."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from django.core import signing

from flex.batches import grouped
from flex.errors import Refusal, gettext_noop
from flex.files.cells import shown, words
from flex.numbers import plain_kw, watts
from flex.providers.models import Provider
from tenders.auctions.models import Lot, Tender
from tenders.bids.eligibility import Standing
from tenders.bids.queries import total_of
from tenders.bids.rules import Offer
from tenders.bids.sheet import HEADINGS, TERMS, BidSheet, Line, RowError
from tenders.bids.wording import exact_number

_COLUMNS = {"shares": "power_kw", "minimum_w": "minimum_kw"}
"""The sheet's names for the fields of an offer, where they differ."""


class NoBids(Refusal):
    pass


class BadTicket(Refusal):
    pass


@dataclass(frozen=True)
class Proposal:
    row: int
    label: str
    lot: Lot
    offer: Offer
    repeated: bool

    @property
    def total(self) -> str:
        return exact_number(total_of(self.lot, self.offer))


@dataclass
class Preview:
    proposals: list[Proposal] = field(default_factory=list)
    errors: list[RowError] = field(default_factory=list)
    left_out: int = 0


def template_rows(
    tender: Tender, provider: Provider, now: datetime, *, portuguese: bool
) -> Iterator[Sequence[object]]:
    yield [texts[portuguese] for texts in HEADINGS.values()]
    for lot in tender.lots.filter(cancelled_at=None).select_related("zone").order_by("zone__name"):
        for asset in Standing(lot, provider, now).eligible:
            power = plain_kw(asset.flexible_w)
            yield [lot.zone.name, f"A{asset.id}", asset.cpe, asset.name, None, power, *[None] * 3]


def preview(sheet: BidSheet, tender: Tender, provider: Provider, now: datetime) -> Preview:
    """Return the bids in a sheet, or every reason why it cannot be submitted."""
    lines = [line for line in sheet.lines if not line.is_left_out]
    if not lines:
        raise NoBids(gettext_noop("No row has a price, so the file holds no bid."))
    result = Preview(left_out=len(sheet.lines) - len(lines))
    for lot, of_lot in grouped(_with_lots(sheet, lines, tender)).items():
        result.proposals += _LotReader(sheet, lot, Standing(lot, provider, now)).proposals(of_lot)
    result.proposals.sort(key=lambda proposal: proposal.row)
    result.errors = sorted(sheet.errors, key=lambda error: error.row)
    return result


def _with_lots(sheet: BidSheet, lines: list[Line], tender: Tender) -> Iterator[tuple[Lot, Line]]:
    lots = {lot.zone.name: lot for lot in tender.lots.select_related("zone")}
    alike = grouped((words(name), lot) for name, lot in lots.items())
    for line in lines:
        name = line.row.text("zone")
        found = [lots[name]] if name in lots else alike[words(name)]
        if len(found) != 1:
            template = gettext_noop("“%(zone)s” is not a zone of this tender.")
            sheet.refuse(line.number, "zone", template, zone=shown(name))
        elif found[0].cancelled_at:
            template = gettext_noop("The tender was cancelled in %(zone)s.")
            sheet.refuse(line.number, "zone", template, zone=found[0].zone.name)
        else:
            yield found[0], line


class _LotReader:
    """Turns one zone's lines into offers, noting errors on the sheet."""

    def __init__(self, sheet: BidSheet, lot: Lot, standing: Standing) -> None:
        self.sheet, self.lot, self.standing = sheet, lot, standing
        assets = standing.assets.values()
        self.by_reference = {f"A{asset.id}": asset for asset in assets}
        self.by_cpe = grouped((asset.cpe, asset) for asset in assets if asset.cpe)
        self.rows: dict[int, int] = {}
        """The row of each asset met so far."""
        self.unreadable = {error.row for error in sheet.errors}

    def proposals(self, lines: list[Line]) -> Iterator[Proposal]:
        labelled = ((line.row.text("bid").casefold() or line.number, line) for line in lines)
        for group in grouped(labelled).values():
            known = len(self.sheet.errors)
            offer = self._offer(group)
            if len(self.sheet.errors) > known or any(o.number in self.unreadable for o in group):
                continue
            verdict, first = self.standing.judge(offer), group[0]
            for fault in verdict.faults:
                row = self.rows.get(fault.asset_id or 0, first.number)
                asset = self.standing.assets.get(fault.asset_id or 0)
                name = _COLUMNS.get(fault.field, fault.field)
                self.sheet.add(
                    row, self._identifier if asset and asset.unmet else name, fault.message
                )
            label = first.row.text("bid") or self.standing.assets[next(iter(offer.shares))].label
            yield Proposal(first.number, label, self.lot, offer, verdict.repeats is not None)

    @property
    def _identifier(self) -> str:
        return "asset" if "asset" in self.sheet.headings else "cpe"

    def _offer(self, group: list[Line]) -> Offer:
        shares = {}
        for line in group:
            if not line.row.text("power_kw"):
                self.sheet.refuse(line.number, "power_kw", gettext_noop("Give the power to bid."))
            if asset_id := self._asset_id(line):
                shares[asset_id] = watts(line.numbers["power_kw"] or Decimal(0))
        availability, utilisation, minimum_kw = (self._agreed(group, name) for name in TERMS)
        return Offer(
            shares=shares,
            availability_price=availability,
            utilisation_price=utilisation,
            minimum_w=watts(minimum_kw or Decimal(0)),
        )

    def _asset_id(self, line: Line) -> int | None:
        reference, cpe = ("".join(line.row.text(n).split()).upper() for n in ("asset", "cpe"))
        found = [self.by_reference.get(reference)] if reference else self.by_cpe[cpe]
        asset, name = found[0] if len(found) == 1 else None, "asset" if reference else "cpe"
        if asset is None:
            template = gettext_noop("“%(text)s” does not identify one of your assets.")
            self.sheet.refuse(line.number, name, template, text=shown(reference or cpe))
        elif cpe and cpe != asset.cpe:
            template = gettext_noop("This is not the CPE of %(asset)s.")
            self.sheet.refuse(line.number, "cpe", template, asset=asset.label)
        elif (earlier := self.rows.setdefault(asset.id, line.number)) != line.number:
            template = gettext_noop("%(asset)s is already bid in this zone, in row %(row)s.")
            self.sheet.refuse(line.number, name, template, asset=asset.label, row=earlier)
        return asset.id if asset else None

    def _agreed(self, group: list[Line], name: str) -> Decimal | None:
        """Return the value that a bid's rows give, once or repeatedly."""
        given = [line for line in group if line.numbers[name] is not None]
        for line in given:
            if line.numbers[name] != given[0].numbers[name]:
                template = gettext_noop("Row %(row)s gives the same bid another value.")
                self.sheet.refuse(line.number, name, template, row=given[0].number)
        return given[0].numbers[name] if given else None


def ticket_for(proposals: Sequence[Proposal], tender: Tender, user_id: int | None) -> str:
    """Sign what a preview showed. It travels in the page, so no price is stored before its bid."""
    rows = [
        [
            one.lot.pk,
            list(one.offer.shares.items()),
            *map(str, one.offer.prices),
            one.offer.minimum_w,
        ]
        for one in proposals
    ]
    return signing.dumps(rows, salt=_salt(tender, user_id), compress=True)


def offers_in(ticket: str, tender: Tender, user_id: int | None) -> list[tuple[Lot, Offer]]:
    try:
        rows = signing.loads(ticket, salt=_salt(tender, user_id))
    except signing.BadSignature:
        raise BadTicket(gettext_noop("Send the file and check its preview first.")) from None
    lots = tender.lots.in_bulk()
    return [
        (
            lots[lot_id],
            Offer(
                shares=dict(shares),
                availability_price=Decimal(availability),
                utilisation_price=Decimal(utilisation),
                minimum_w=minimum_w,
            ),
        )
        for lot_id, shares, availability, utilisation, minimum_w in rows
    ]


def _salt(tender: Tender, user_id: int | None) -> str:
    return f"tenders.bids.bulk:{tender.pk}:{user_id}"
