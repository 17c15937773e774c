from datetime import datetime

from django.db.models import (
    Case,
    Count,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Sum,
    TextChoices,
    Value,
    When,
)
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer, access_of, restrict
from flex.batches import grouped
from tenders.auctions.models import Lot
from tenders.auctions.opening import open_due_lots
from tenders.auctions.queries import unsealed_lots
from tenders.awards.models import Award, RankedBid, Ranking, RankingComment
from tenders.bids.models import Bid


class Stage(TextChoices):
    """Where a lot stands after its deadline."""

    TO_AWARD = "to_award", _("Awaiting the award")
    TO_PUBLISH = "to_publish", _("Awaiting publication")
    COMMENTS = "comments", _("Open for comments")
    PUBLISHED = "published", _("Ranking published")
    REJECTED = "rejected", _("Bids rejected")
    ENDED = "ended", _("Ended without a contract")
    CANCELLED = "cancelled", _("Zone cancelled")


def visible_to(user: Viewer) -> QuerySet[Award]:
    """Return all awards to staff, and to a provider its own, once they are announced."""
    awards = restrict(Award.objects.all(), user, provider="bid__provider")
    return awards if access_of(user).is_staff else awards.filter(announced_at__isnull=False)


def published_rankings() -> QuerySet[Ranking]:
    """Return what anyone may read."""
    return Ranking.objects.filter(published_at__isnull=False)


def own_lines(user: Viewer) -> QuerySet[RankedBid]:
    """Return the published lines of a member's own bids."""
    return RankedBid.objects.filter(bid__provider=access_of(user).provider_id)


def comments_visible_to(user: Viewer) -> QuerySet[RankingComment]:
    return restrict(RankingComment.objects.all(), user, provider="provider")


def closed_lots(user: Viewer, now: datetime) -> QuerySet[Lot]:
    """Return to staff the lots whose bids they may read, as `with_stage` does."""
    if not access_of(user).is_staff:
        return Lot.objects.none()
    open_due_lots(now)
    return with_stage(unsealed_lots(now), now)


def ranked_lots(now: datetime) -> QuerySet[Lot]:
    """Return the lots whose ranking is public, as `with_stage` does."""
    return with_stage(Lot.objects.filter(ranking__published_at__isnull=False), now)


def with_stage(lots: QuerySet[Lot], now: datetime) -> QuerySet[Lot]:
    """Add each lot's `stage`, its `bid_count`, and the `awarded_w` of its standing awards."""
    bids = Bid.objects.filter(lot=OuterRef("pk"), status=Bid.Status.SUBMITTED).values("lot")
    awards = Award.objects.filter(bid__lot=OuterRef("pk"), ended_at=None).values("bid__lot")
    return lots.select_related("tender", "zone", "ranking").annotate(
        bid_count=Coalesce(Subquery(bids.annotate(n=Count("pk")).values("n")), 0),
        awarded_w=Coalesce(Subquery(awards.annotate(w=Sum("awarded_w")).values("w")), 0),
        stage=Case(
            When(cancelled_at__isnull=False, then=Value(Stage.CANCELLED)),
            When(ranking=None, then=Value(Stage.TO_AWARD)),
            When(ranking__published_at=None, then=Value(Stage.TO_PUBLISH)),
            When(ranking__ended_at__isnull=False, then=Value(Stage.ENDED)),
            When(ranking__comments_until__gt=now, then=Value(Stage.COMMENTS)),
            When(~Q(ranking__rejection_reason=""), then=Value(Stage.REJECTED)),
            default=Value(Stage.PUBLISHED),
        ),
    )


def selected_providers(ranking: Ranking) -> list[tuple[str, int]]:
    """Return who holds power in a lot now, by the published record and its changes."""
    rows = [
        *ranking.lines.filter(awarded_w__gt=0)
        .order_by("position")
        .values_list("bid__provider", "provider_name", "awarded_w"),
        *ranking.changes.values_list("bid__provider", "provider_name", "power_w"),
    ]
    names = {provider: name for provider, name, _power_w in rows}
    powers = grouped((provider, power_w) for provider, _name, power_w in rows)
    return [(names[provider], sum(parts)) for provider, parts in powers.items() if sum(parts)]
