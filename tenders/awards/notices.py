"""Who is told what about rankings and awards."""

from collections.abc import Collection

from django.urls import reverse

from flex.access.roles import MEMBERS, Role
from flex.batches import grouped
from flex.errors import Message, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of, staff_with
from flex.numbers import kilo
from tenders.auctions.models import Lot
from tenders.awards.models import Award, Ranking, RankingComment
from tenders.awards.rules import last_day_before

_MOST_NAMES = 50


def ranking_published(ranking: Ranking, bidders: Collection[int]) -> None:
    assert ranking.comments_until is not None
    lines = ranking.lines.filter(awarded_w__gt=0).order_by("position")
    selected = list(lines.values_list("bid__provider", "provider_name", "awarded_w"))
    won = grouped((provider, power_w) for provider, _, power_w in selected)
    names = list(dict.fromkeys(name for _, name, _ in selected))
    values = {
        "names": "; ".join(names[:_MOST_NAMES]) + ("; …" if names[_MOST_NAMES:] else ""),
        "day": last_day_before(ranking.comments_until),
        "reason": ranking.rejection_reason,
    }
    subject = gettext_noop("Ranking published: %(lot)s")
    for provider, powers in won.items():
        body = gettext_noop(
            "You were selected, for %(kw)s kW. Qualification tests and the contract come next. "
            "The selected providers are: %(names)s. You can comment until the end of %(day)s."
        )
        _tell([provider], ranking.lot, subject, body, kw=kilo(sum(powers)), **values)
    if ranking.rejection_reason:
        body = gettext_noop(
            "All bids were rejected. You can comment until the end of %(day)s. Reason: %(reason)s"
        )
    else:
        body = gettext_noop(
            "You were not selected, but your bids may still be if a winner drops out. "
            "The selected providers are: %(names)s. You can comment until the end of %(day)s."
        )
    _tell(set(bidders) - set(won), ranking.lot, subject, body, **values)


def comment_made(comment: RankingComment) -> None:
    _tell_staff(
        comment.ranking.lot,
        gettext_noop("Comment on the ranking: %(lot)s"),
        gettext_noop("%(provider)s wrote: %(text)s"),
        provider=comment.provider.name,
        text=comment.text,
    )


def comment_answered(comment: RankingComment) -> None:
    _tell(
        [comment.provider_id],
        comment.ranking.lot,
        gettext_noop("Your comment was answered: %(lot)s"),
        gettext_noop("The operator answered: %(text)s"),
        text=comment.answer,
    )


def award_ended(award: Award) -> None:
    _tell_winner(
        award,
        gettext_noop("Award ended: %(lot)s"),
        gettext_noop(
            "The award of %(kw)s kW to your bid %(bid)s has ended, and contract %(unit)s will "
            "not be concluded. Reason: %(reason)s"
        ),
    )


def award_passed_on(award: Award) -> None:
    _tell_winner(
        award,
        gettext_noop("Your bid was selected: %(lot)s"),
        gettext_noop(
            "A winner dropped out, and your bid %(bid)s is awarded %(kw)s kW at its own prices. "
            "Qualification tests for contract %(unit)s come next."
        ),
    )


def award_raised(award: Award) -> None:
    _tell_winner(
        award,
        gettext_noop("Your award was raised: %(lot)s"),
        gettext_noop(
            "A winner dropped out, and the award to your bid %(bid)s rises to %(kw)s kW, at the "
            "same prices. Contract %(unit)s now states that power."
        ),
    )


def lot_ended(ranking: Ranking) -> None:
    _tell(
        set(ranking.lines.values_list("bid__provider", flat=True)),
        ranking.lot,
        gettext_noop("Ended without a contract: %(lot)s"),
        gettext_noop(
            "The last award has ended and no bid is left, so the tender ends in this zone."
        ),
    )


def fell_back(award: Award, standing_w: int) -> None:
    lot = award.bid.lot
    _tell_staff(
        lot,
        gettext_noop("Fall-back: %(lot)s"),
        gettext_noop(
            "The award for contract %(unit)s has ended. After the fall-back, %(kw)s kW are "
            "awarded. The zone requires %(required)s kW, and its minimum is %(minimum)s kW."
        ),
        unit=award.contract.code,
        kw=kilo(standing_w),
        required=kilo(lot.required_w),
        minimum=kilo(lot.minimum_w),
    )


def _tell_winner(award: Award, subject: str, body: str) -> None:
    bid = award.bid
    values = {"bid": bid.code, "unit": award.contract.code, "reason": award.end_reason}
    _tell([bid.provider_id], bid.lot, subject, body, kw=kilo(award.awarded_w), **values)


def _tell(providers: Collection[int], lot: Lot, subject: str, body: str, **values: object) -> None:
    notify(
        members_of(list(providers), *MEMBERS),
        subject=Message(subject, {"lot": str(lot)}),
        body=Message(body, values),
        url=reverse("tenders:ranking", args=[lot.pk]),
    )


def _tell_staff(lot: Lot, subject: str, body: str, **values: object) -> None:
    notify(
        staff_with(Role.REVIEWER),
        subject=Message(subject, {"lot": str(lot)}),
        body=Message(body, values),
        url=reverse("tenders:ranking", args=[lot.pk]),
    )
