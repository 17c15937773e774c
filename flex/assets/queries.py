from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce

from flex.access.roles import Viewer, restrict
from flex.assets.models import Asset, Claim, Evidence
from flex.assets.plans import NEEDED, Paper
from flex.batches import batches


def visible_to(user: Viewer) -> QuerySet[Asset]:
    return restrict(Asset.objects.all(), user, provider="provider")


def registered_visible_to(user: Viewer) -> QuerySet[Asset]:
    """Return providers' assets, without the plants that serve only as neighbours."""
    return visible_to(user).filter(provider__isnull=False)


def neighbours_visible_to(user: Viewer) -> QuerySet[Asset]:
    return visible_to(user).filter(provider=None, provides_flexibility=False)


def claims_visible_to(user: Viewer) -> QuerySet[Claim]:
    return restrict(Claim.objects.all(), user, provider="asset__provider")


def evidence_visible_to(user: Viewer) -> QuerySet[Evidence]:
    return restrict(Evidence.objects.all(), user, provider="asset__provider")


def with_standing(assets: QuerySet[Asset], today: date) -> QuerySet[Any]:
    """Add `standing`: where the provider's own claim to the CPE stands. Rivals play no part."""
    waiting = Q(status=Claim.Status.WAITING)
    current = Q(status=Claim.Status.CONFIRMED, last_day__gte=today)
    word = Case(
        When(waiting, then=Value("waiting")),
        When(current, then=Value("confirmed")),
        When(status=Claim.Status.REFUSED, then=Value("refused")),
        default=Value("ended"),
    )
    # One subquery: for each `Exists`, PostgreSQL would read every claim there is.
    weight = Case(When(waiting, then=0), When(current, then=1), default=2)
    own = Claim.objects.filter(asset=OuterRef("pk")).order_by(weight, "-pk").values(word=word)
    return assets.annotate(
        standing=Case(
            When(retired_at__isnull=False, then=Value("retired")),
            default=Coalesce(Subquery(own[:1]), Value("none")),
        )
    )


def with_rivals(claims: QuerySet[Claim], today: date) -> QuerySet[Claim]:
    """Add `contested`: another provider claims the CPE, or still holds it. For staff alone."""
    live = Q(status=Claim.Status.WAITING) | Q(status=Claim.Status.CONFIRMED, last_day__gte=today)
    rivals = Claim.objects.filter(live, cpe=OuterRef("cpe")).exclude(asset=OuterRef("asset"))
    return claims.annotate(contested=Exists(rivals))


def lacking_documents(assets: Iterable[Asset]) -> list[Asset]:
    """Return the planned assets whose needed documents are not all accepted."""
    return _lacking(assets, [Evidence.Status.ACCEPTED])


def owing_documents(assets: Iterable[Asset]) -> list[Asset]:
    """Return the planned assets for which the provider has something to send."""
    return _lacking(assets, [Evidence.Status.ACCEPTED, Evidence.Status.WAITING])


def _lacking(assets: Iterable[Asset], statuses: list[Evidence.Status]) -> list[Asset]:
    planned = [asset for asset in assets if asset.planned]
    rows = Evidence.objects.filter(status__in=statuses).values_list("asset", "paper")
    held = {row for some in batches(planned) for row in rows.filter(asset__in=some)}
    return [one for one in planned if any((one.pk, p) not in held for p in NEEDED[one.kind])]


def papers_of(asset: Asset) -> dict[Paper, Evidence | None]:
    """Return each document that a planned asset needs, with the latest file sent for it."""
    latest = {one.paper: one for one in asset.evidence.select_related("document").order_by("pk")}
    return {paper: latest.get(paper) for paper in NEEDED[asset.kind]}


def in_live_bid(asset: Asset, today: date) -> bool:
    """Tell whether a bid with this asset may yet be awarded, if only as a fall-back."""
    return asset.bid_shares.filter(
        bid__status="submitted",
        bid__lot__cancelled_at=None,
        bid__lot__last_day__gte=today,
        bid__award__ended_at=None,
    ).exists()


def contract_ends(asset: Asset) -> dict[str, date]:
    """Return the last day of each contract, in force or in preparation, that has this asset."""
    shares = asset.shares.exclude(contract__status="void")
    # An award that is not yet announced must not show. Its bid locks the asset meanwhile.
    known = Q(contract__award=None) | Q(contract__award__announced_at__isnull=False)
    return dict(shares.filter(known).values_list("contract__code", "contract__last_day"))
