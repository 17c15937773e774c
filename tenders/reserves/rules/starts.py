"""Offers to start a thermal unit, and how a start is programmed (Diretiva 5/2025, art. 4)."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from flex.errors import Refusal, gettext_noop
from flex.parameters.rules import ReserveParameters


class InvalidStartOffer(Refusal):
    pass


@dataclass(frozen=True)
class Terms:
    fixed_cents: int
    variable_cents: int
    """For each MWh."""
    synchronise_minutes: int
    to_minimum_minutes: int


@dataclass(frozen=True)
class StartOffer:
    first: Terms
    later: Terms


def check(
    offer: StartOffer, *, former: StartOffer | None, in_window: bool, values: ReserveParameters
) -> None:
    """Refuse times that are too long, or that grow outside the operator's windows."""
    for terms in (offer.first, offer.later):
        if terms.synchronise_minutes + terms.to_minimum_minutes > values.thermal_start_minutes:
            raise InvalidStartOffer(
                gettext_noop("The two times of a start may total at most %(most)s minutes."),
                most=values.thermal_start_minutes,
            )
    if former and not in_window and any(map(int.__gt__, _times(offer), _times(former))):
        raise InvalidStartOffer(
            gettext_noop("Start times may grow only in the windows that the operator opens.")
        )


def terms_for(offer: StartOffer, *, earlier_requests: int) -> Terms:
    """Return a start's terms. After any start, advance or extension that day, it is a later one.

    An advance or an extension itself pays the first variable term, and no fixed term.
    """
    return offer.later if earlier_requests else offer.first


def programmed_from(
    *, ordered_at: datetime, at_minimum: datetime, terms: Terms, values: ReserveParameters
) -> datetime:
    """Return when the operator's programme begins. Given notice, the provider trades the ramp."""
    synchronised = at_minimum - timedelta(minutes=terms.to_minimum_minutes)
    has_notice = synchronised - ordered_at >= timedelta(minutes=values.thermal_notice_minutes)
    return at_minimum if has_notice else synchronised


def _times(offer: StartOffer) -> list[int]:
    both = (offer.first, offer.later)
    return [time for one in both for time in (one.synchronise_minutes, one.to_minimum_minutes)]
