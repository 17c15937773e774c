"""The tenders and contracts that depend on a person's data (clause 8.1.5)."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django.db.models import Q

from flex.errors import Message
from flex.privacy.rules import kept_since
from flex.providers.models import Provider
from flex.providers.rules import names_a_person
from tenders.bids.models import Bid
from tenders.contracts.models import Contract

SETTLED_AFTER = timedelta(days=366)
"""How long after its last day a contract may still be paid or corrected."""


def obstacles(user_id: Any, sole_provider: Provider | None, today: date) -> Iterator[Message]:
    """`sole_provider` is the provider, if any, that would be left with nobody to act for it."""
    theirs = Q(user_id=user_id) | Q(provider=sole_provider)
    standing = Bid.objects.filter(
        theirs, status=Bid.Status.SUBMITTED, lot__cancelled_at=None, lot__last_day__gte=today
    )
    if standing.exists():
        yield Message("A bid depends on this person until its tender’s service period ends.")
    contracts = Contract.objects.exclude(status=Contract.Status.VOID)
    recent = contracts.filter(last_day__gte=today - SETTLED_AFTER)
    if recent.filter(Q(award__bid__user_id=user_id) | Q(provider=sole_provider)).exists():
        yield Message("A contract depends on this person until a year after its last day.")
    elif sole_provider and names_a_person(sole_provider.nif):
        kept = contracts.filter(provider=sole_provider, last_day__gte=kept_since(today))
        if kept.exists():
            yield Message("A contract is in this person’s own name, and is kept for 20 years.")
