"""What providers are told. E-mail is not sealed, so no notice holds an offer's size or price."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.urls import reverse

from flex.errors import Message, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.units.models import ReserveUnit


def tell(
    units: Iterable[ReserveUnit] | None, subject: str, body: str, url: str, /, **values: object
) -> None:
    """Write to those who offer for these units or, given None, for any unit in the markets."""
    units = ReserveUnit.objects.filter(retired_at=None) if units is None else units
    users = members_of({unit.provider_id for unit in units}, *BIDDERS)
    notify(users, subject=Message(subject, values), body=Message(body, values), url=url)


def day_url(market_day: MarketDay) -> str:
    return reverse("tenders:market-day", args=[market_day.pk])


def acknowledge(subject: str, offers: Sequence[Any], market_day: MarketDay, url: str) -> None:
    """Send one notice for offers that one provider made together."""
    if offers:
        tell(
            [offer.unit for offer in offers],
            subject,
            gettext_noop(
                "The offer for %(units)s arrived on %(at)s. The portal shows each block's verdict."
            ),
            url,
            day=market_day.day,
            units=", ".join(offer.unit.code for offer in offers),
            at=offers[0].submitted_at,
        )


def tell_of_restriction(
    units: Iterable[ReserveUnit], market_day: MarketDay, url: str, *, restricted: bool
) -> None:
    flagged = gettext_noop("The operator flagged some of your blocks as causing a restriction.")
    lifted = gettext_noop("The operator lifted the restriction on some of your blocks.")
    subject = gettext_noop("Restrictions on your reserve offer for %(day)s")
    tell(units, subject, flagged if restricted else lifted, url, day=market_day.day)
