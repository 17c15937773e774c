"""What a bidder's own people are told. E-mail is not sealed, so no notice holds a price."""

from collections.abc import Sequence

from django.urls import reverse

from flex.access.roles import MEMBERS
from flex.errors import Message, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of
from tenders.bids.models import Bid


def acknowledge(bids: Sequence[Bid]) -> None:
    """Send one notice for bids that were made together."""
    if len(bids) > 1:
        subject = Message(gettext_noop("%(count)s bids received"), {"count": len(bids)})
        template = gettext_noop("They arrived on %(at)s. Each has its receipt in the portal.")
        body = Message(template, {"at": bids[0].submitted_at})
        _tell(bids[0], subject, body, reverse("tenders:bids"))
        return
    bid = bids[0]
    subject = Message(gettext_noop("Bid %(bid)s received"), {"bid": bid.code})
    if bid.replaces:
        names = {"bid": bid.code, "former": bid.replaces.code}
        subject = Message(gettext_noop("Bid %(bid)s received, in place of %(former)s"), names)
    template = gettext_noop("Your bid in %(lot)s arrived on %(at)s. Its checksum is %(checksum)s.")
    body = Message(
        template, {"lot": str(bid.lot), "at": bid.submitted_at, "checksum": bid.checksum}
    )
    _tell(bid, subject, body, reverse("tenders:bid", args=[bid.pk]))


def acknowledge_withdrawal(bid: Bid) -> None:
    subject = Message(gettext_noop("Bid %(bid)s was withdrawn"), {"bid": bid.code})
    body = Message(gettext_noop("It no longer takes part in %(lot)s."), {"lot": str(bid.lot)})
    _tell(bid, subject, body, reverse("tenders:bid", args=[bid.pk]))


def _tell(bid: Bid, subject: Message, body: Message, url: str) -> None:
    notify(members_of([bid.provider_id], *MEMBERS), subject=subject, body=body, url=url)
