from collections import Counter
from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.urls import reverse

from flex.access.roles import Actor, Role, require
from flex.assets.models import Asset, Claim
from flex.assets.registration import EDITORS, tell_provider
from flex.audit.operations import audit
from flex.batches import batches, grouped
from flex.calendar.rules import ALL_DAYS, ONE_DAY, Days
from flex.changes.operations import note_changes
from flex.errors import Message, Refusal, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of

MAX_AT_ONCE = 10_000
_NAMED = 5


class NothingToDecide(Refusal):
    pass


class TooManyClaims(Refusal):
    pass


class BadDays(Refusal):
    pass


class HeldByAnother(Refusal):
    pass


class NeedsReason(Refusal):
    pass


@transaction.atomic
def confirm_claims(*, claims: QuerySet[Claim], days: Days, by: Actor) -> int:
    """Confirm those of the claims that are waiting, all or none, and return how many."""
    require(by, Role.REVIEWER)
    if not days or days & ALL_DAYS != days:
        raise BadDays(
            gettext_noop("Give dates from 2000 to 2099, with the first not after the last.")
        )
    waiting = _waiting(claims)
    rights = Claim.objects.filter(status=Claim.Status.CONFIRMED, cpe__in={c.cpe for c in waiting})
    earlier = grouped((right.cpe, right) for right in rights)
    _refuse_rivals(waiting, earlier, days)
    _rows(waiting).update(status=Claim.Status.CONFIRMED, first_day=days.first, last_day=days.last)
    for claim in waiting:
        _join(claim, days, earlier[claim.cpe])
    _bring_into_use(waiting)
    subject = gettext_noop("Your right to a CPE was confirmed")
    body = gettext_noop("Confirmed from %(first)s to %(last)s: %(cpes)s.")
    if days.last == ALL_DAYS.last:
        body = gettext_noop("Confirmed from %(first)s onwards: %(cpes)s.")
    _report("claim.confirmed", waiting, subject, body, by, first=days.first, last=days.last)
    return len(waiting)


@transaction.atomic
def refuse_claims(*, claims: QuerySet[Claim], reason: str, by: Actor) -> int:
    require(by, Role.REVIEWER)
    require_reason(reason)
    waiting = _waiting(claims)
    _rows(waiting).update(status=Claim.Status.REFUSED, reason=reason)
    subject = gettext_noop("Your right to a CPE was not confirmed")
    body = gettext_noop("Not confirmed: %(cpes)s. Reason: %(reason)s")
    _report("claim.refused", waiting, subject, body, by, reason=reason)
    return len(waiting)


@transaction.atomic
def end_right(*, claim: Claim, last_day: date, reason: str, by: Actor) -> None:
    """Shorten a right. A last day before its first annuls it."""
    require(by, Role.REVIEWER)
    require_reason(reason)
    asset = Asset.objects.select_for_update().get(pk=claim.asset_id)
    right = asset.claims.filter(pk=claim.pk, status=Claim.Status.CONFIRMED).first()
    if right is None or last_day >= right.last_day:
        raise NothingToDecide(gettext_noop("There is no right after that day to end."))
    if last_day < right.first_day:
        right.status = Claim.Status.ANNULLED
    else:
        right.last_day = last_day
    right.reason = reason
    right.save()
    values = {"cpe": right.cpe, "last": last_day, "reason": reason}
    audit("claim.ended", by=by, subject=asset, **values)
    subject = gettext_noop("Your right to CPE %(cpe)s was ended")
    body = gettext_noop("It does not hold after %(last)s. Reason: %(reason)s")
    tell_provider(asset, subject, body, **values)


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise NeedsReason(gettext_noop("Give the reason. The provider will read it."))


def _waiting(claims: QuerySet[Claim]) -> list[Claim]:
    """Lock every asset that names these CPEs, so that rival claims are decided one at a time."""
    cpes = dict(claims.filter(status=Claim.Status.WAITING).values_list("pk", "cpe"))
    if len(cpes) > MAX_AT_ONCE:
        template = gettext_noop("Decide at most %(limit)s claims at once. Narrow the filter.")
        raise TooManyClaims(template, limit=MAX_AT_ONCE)
    naming = Asset.objects.filter(Q(cpe__in=cpes.values()) | Q(expected_cpe__in=cpes.values()))
    list(naming.select_for_update().order_by("pk").values_list("pk"))
    still = Claim.objects.filter(pk__in=cpes, status=Claim.Status.WAITING)
    if waiting := list(still.select_related("asset__provider").order_by("pk")):
        return waiting
    raise NothingToDecide(gettext_noop("Choose at least one claim that is still waiting."))


def _rows(claims: Sequence[Claim]) -> QuerySet[Claim]:
    return Claim.objects.filter(pk__in=[claim.pk for claim in claims])


def _refuse_rivals(claims: list[Claim], earlier: dict[str, list[Claim]], days: Days) -> None:
    twice = {cpe for cpe, count in Counter(claim.cpe for claim in claims).items() if count > 1}
    held = {
        claim.cpe
        for claim in claims
        for right in earlier[claim.cpe]
        if right.asset_id != claim.asset_id and right.days.overlaps(days)
    }
    if twice or held:
        template = gettext_noop(
            "Two providers would hold a CPE on the same day: %(cpes)s. Nothing was confirmed. "
            "Leave those claims out, choose other dates, or end the other right first."
        )
        raise HeldByAnother(template, cpes=_listed(sorted(twice | held)))


def _join(claim: Claim, days: Days, earlier: list[Claim]) -> None:
    """Make one right of this and those of its asset's that it overlaps or touches."""
    around = Days(days.first - ONE_DAY, days.last + ONE_DAY)
    if joined := [r for r in earlier if r.asset_id == claim.asset_id and r.days.overlaps(around)]:
        whole = Days.spanning([days, *(right.days for right in joined)])
        _rows([claim]).update(first_day=whole.first, last_day=whole.last)
        _rows(joined).delete()


def _bring_into_use(claims: list[Claim]) -> None:
    """Give planned assets their CPE. Until now, no contract of theirs could read its meter."""
    gaining = [claim for claim in claims if claim.asset.expected_cpe]
    assets = Asset.objects.filter(pk__in=[claim.asset_id for claim in gaining])
    assets.update(cpe=F("expected_cpe"), expected_cpe="")
    note_changes((claim.cpe, ALL_DAYS) for claim in gaining)
    for some in batches(claim.asset_id for claim in claims if claim.connects):
        Asset.objects.filter(pk__in=some).update(planned=False, plan="")


def _report(
    code: str, claims: list[Claim], subject: str, body: str, by: Actor, **values: object
) -> None:
    for provider, cpes in grouped((c.asset.provider, c.cpe) for c in claims).items():
        audit(code, by=by, subject=provider, count=len(cpes), cpes=cpes, **values)
        notify(
            members_of([provider.pk] if provider else [], *EDITORS),
            subject=Message(subject),
            body=Message(body, {"cpes": _listed(cpes), **values}),
            url=reverse("flex:assets"),
        )


def _listed(cpes: Sequence[str]) -> Message:
    values = {"some": ", ".join(cpes[:_NAMED]), "more": len(cpes) - _NAMED}
    more = gettext_noop("%(some)s and %(more)s more")
    return Message(more if len(cpes) > _NAMED else "%(some)s", values)
