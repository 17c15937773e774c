from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from baseline.rules.replay import Trial
from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, access_of
from flex.assets.models import Asset
from flex.assets.rules import Direction
from flex.calendar.rules import Days, day_at, day_of, start_of
from flex.numbers import divide, kilo, rounded
from flex.providers.models import Provider
from flex.web import exports
from settlement.payments.rules.utilisation import utilisation_cents
from settlement.quality import charts, rules
from settlement.quality.forms import AssetsForm, PowerForm
from settlement.quality.queries import Finding, Subject, assess
from tenders.auctions.models import Lot
from tenders.auctions.queries import lots_visible_to
from tenders.bids import queries as bids
from tenders.bids.eligibility import Standing
from tenders.contracts import queries as contracts
from tenders.contracts.rules import Product
from tenders.dispatch.rules import LEAST_POWER_W

_SHARES = ("idle_share", "idle_best_share", "exact_share", "paid_chance", "pass_chance")


@allow(*STAFF, *MEMBERS)
def of_unit(request: HttpRequest, pk: int) -> HttpResponse:
    contract = get_object_or_404(contracts.visible_to(request.user), pk=pk)
    subject = Subject(
        assets=list(contract.assets.all()),
        product=Product(contract.product),
        direction=Direction(contract.direction),
        windows=[window.as_window() for window in contract.windows.all()],
        power_w=contract.flexible_w,
        utilisation_price=contract.utilisation_price,
    )
    back = (contract.code, reverse("tenders:contract", args=[pk]))
    return _page(request, subject, PowerForm(request.GET), back)


@allow(*STAFF, *MEMBERS)
def of_bid(request: HttpRequest, pk: int) -> HttpResponse:
    bid = get_object_or_404(bids.visible_to(request.user, timezone.now()), pk=pk)
    assets = Asset.objects.filter(bid_shares__bid=bid)
    subject = replace(
        _in_lot(bid.lot, list(assets), bid.power_w), utilisation_price=bid.utilisation_price
    )
    back = (bid.code, reverse("tenders:bid", args=[pk]))
    return _page(request, subject, PowerForm(request.GET), back)


@allow(*MEMBERS)
def before_bidding(request: HttpRequest, pk: int) -> HttpResponse:
    lot = get_object_or_404(lots_visible_to(request.user), pk=pk)
    provider = Provider.objects.get(pk=access_of(request.user).provider_id or 0)
    candidates = Standing(lot, provider, timezone.now()).admissible
    form = AssetsForm(request.GET, candidates=candidates)
    one = form.cleaned_data["asset"] if form.is_valid() else None
    chosen = {one} if one else {candidate.id for candidate in candidates}
    assets = [asset for asset in provider.assets.all() if asset.pk in chosen]
    power_w = max(sum(asset.flexible_w for asset in assets), LEAST_POWER_W)
    back = (str(lot), reverse("tenders:tender", args=[lot.tender_id]))
    return _page(request, _in_lot(lot, assets, power_w), form, back)


def _in_lot(lot: Lot, assets: Sequence[Asset], power_w: int) -> Subject:
    windows = lot.as_service().windows
    return Subject(assets, Product(lot.product), Direction(lot.direction), windows, power_w)


def _page(
    request: HttpRequest, subject: Subject, form: PowerForm, back: tuple[str, str]
) -> HttpResponse:
    if form.is_valid() and form.cleaned_data["power"]:
        subject = replace(subject, power_w=form.cleaned_data["power"])
    finding = assess(subject, user=request.user, today=day_at(timezone.now()))
    if (kind := request.GET.get("export")) in exports.CONTENT_TYPES:
        return exports.download(_exported(finding.replay.trials), name="baseline", kind=kind)
    page = {"title": _("Baseline quality"), "back": back, "form": form}
    page |= {"subject": subject, "finding": finding, **_figures(subject, finding)}
    return render(request, "settlement/quality/quality.html", page)


def _figures(subject: Subject, finding: Finding) -> dict[str, object]:
    trials, quality = finding.replay.trials, finding.quality
    if quality is None:
        return {}
    days = [day_of(trial.period.start) for trial in trials]
    figures: dict[str, object] = {name: _percent(getattr(quality, name)) for name in _SHARES}
    figures |= {
        "days": Days(min(days), max(days)),
        "are_few": quality.trials < rules.LEAST_TRIALS,
        "is_reliable": 100 * quality.pass_chance >= rules.RELIABLE_PERCENT,
        "reliable_w": quality.reliable_w and -(-quality.reliable_w // 100) * 100,
        "errors": charts.errors_figure(
            trials,
            power_w=subject.power_w,
            direction=subject.direction,
            parameters=finding.parameters,
        ),
    }
    if subject.utilisation_price:
        idle_wh = rounded(quality.idle_share * subject.power_w)
        figures["idle_cents"] = utilisation_cents(set_wh=idle_wh, price=subject.utilisation_price)
    if finding.storage:
        moves = [
            -subject.direction.sign * w for t in finding.storage for w in t.measured_w.tolist()
        ]
        figures["storage"] = any(moves) and charts.storage_figure(finding.storage)
        figures["storage_w"] = divide(sum(moves), len(moves))
    return figures


def _percent(share: Fraction) -> Decimal:
    return Decimal(rounded(100 * share))


def _exported(trials: Sequence[Trial]) -> Iterator[Sequence[object]]:
    yield [_("Start"), _("Baseline, net import (kW)"), _("Measured, net import (kW)")]
    for trial in reversed(trials):
        rows = zip(trial.period, trial.baseline_w.tolist(), trial.measured_w.tolist(), strict=True)
        yield from ([start_of(quarter), *map(kilo, powers)] for quarter, *powers in rows)
