"""What each tender has cost so far, beside what its awards were expected to cost."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from flex.access.roles import Viewer
from flex.batches import grouped
from flex.calendar.rules import Days
from settlement.earnings.queries import settled_days
from settlement.reports import queries, rules
from settlement.reports.rules import Tally
from tenders.auctions.models import Lot
from tenders.awards import queries as awards
from tenders.awards.models import Award
from tenders.awards.rules import total_bid


@dataclass(frozen=True)
class Spend:
    tally: Tally
    lot: Lot | None = None
    """None gathers the contracts that were agreed outside a tender."""
    awarded_w: int | None = None
    estimate_cents: int | None = None
    elapsed_percent: Decimal | None = None

    @property
    def spent_percent(self) -> Decimal | None:
        return rules.ratio(100 * self.tally.cents, self.estimate_cents or 0)


def spend_by_lot(user: Viewer, today: date) -> list[Spend]:
    granted = list(
        awards.visible_to(user)
        .select_related("bid__lot__tender", "bid__lot__zone")
        .defer("bid__lot__zone__geometry")
        .order_by("-bid__lot__tender__deadline", "bid__lot__zone__name", "pk")
    )
    lots = {award.contract_id: award.bid.lot for award in granted}
    days = settled_days(user) or Days(today, today)
    months = queries.unit_months(queries.visible_to(user), days, conduct=False)
    spent = queries.gathered(months, lambda row: lots.get(row.unit.pk))
    rows = [
        _spend(lot, its_awards, spent.get(lot, Tally()), today)
        for lot, its_awards in grouped((award.bid.lot, award) for award in granted).items()
    ]
    return [*rows, Spend(spent[None])] if None in spent else rows


def _spend(lot: Lot, granted: Sequence[Award], tally: Tally, today: date) -> Spend:
    standing = [(one.awarded_w, _total_bid(one)) for one in granted if not one.ended_at]
    return Spend(
        tally=tally,
        lot=lot,
        awarded_w=sum(power_w for power_w, _ in standing),
        estimate_cents=rules.estimate_cents(standing, lot.days),
        elapsed_percent=rules.elapsed_percent(lot.days, today),
    )


def _total_bid(award: Award) -> Decimal:
    lot = award.bid.lot
    return total_bid(
        availability_price=award.bid.availability_price,
        utilisation_price=award.bid.utilisation_price,
        availability_hours=lot.availability_hours,
        activation_probability=lot.activation_probability,
        activation_hours=lot.activation_hours,
    )
