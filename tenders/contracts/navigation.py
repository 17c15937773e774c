from collections.abc import Iterator
from datetime import datetime

from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from flex.access.roles import MEMBERS, Access, Role, Viewer, access_of
from flex.web.navigation import Entry, Group, Panel, Todo
from tenders.contracts.checklist import Checklist, State, Step
from tenders.contracts.models import Contract
from tenders.contracts.progress import Progress, progress_of
from tenders.contracts.queries import visible_to
from tenders.contracts.steps import TESTERS

MOST_LINES = 8


def contracts_in_preparation(user: Viewer, now: datetime) -> Iterator[Todo]:
    """Give each contract one line: the reader's most pressing step, soonest deadline first."""
    announced = Q(award=None) | Q(award__announced_at__isnull=False)
    preparing = visible_to(user).filter(announced, status=Contract.Status.PREPARING).order_by("pk")
    lines = [_line(progress, access_of(user), now) for progress in progress_of(preparing)]
    shown = sorted(filter(None, lines), key=lambda line: (not line.urgent, *_soonest(line.due)))
    yield from shown[:MOST_LINES]
    if len(shown) > MOST_LINES:
        url = f"{reverse('tenders:contracts')}?status={Contract.Status.PREPARING}"
        yield Todo(_("All contracts in preparation"), url, figure=str(len(shown)))


def _line(progress: Progress, access: Access, now: datetime) -> Todo | None:
    steps = [
        one for one in Checklist(progress, now) if one.state in (State.OPERATOR, State.PROVIDER)
    ]
    if access.is_staff and not access.has(Role.REVIEWER):
        steps = [step for step in steps if step.key == "test"]
    if not steps:
        return None
    side = State.OPERATOR if access.is_staff else State.PROVIDER
    step = min(steps, key=lambda one: _precedence(one, side))
    contract = progress.contract
    names = [contract.code, *([contract.provider.name] if access.is_staff else []), step.title]
    detail = step.text if step.state is side else f"{_WAITING[step.state]} {step.text}"
    return Todo(
        " · ".join(names),
        reverse("tenders:contract", args=[contract.pk]),
        detail,
        due=min((one.due for one in steps if one.due), default=None),
        urgent=step.urgent,
    )


def _precedence(step: Step, side: State) -> tuple[bool, bool, bool]:
    is_optional = step.key == "questions" and step.state is State.PROVIDER
    return step.key != "test", step.state is not side, is_optional


def _soonest(due: datetime | None) -> tuple[bool, float]:
    return due is None, due.timestamp() if due else 0


_WAITING = {
    State.OPERATOR: _("Waiting for the operator."),
    State.PROVIDER: _("Waiting for the provider."),
}
ENTRIES = [Entry(_("Contracts"), "tenders:contracts", Group.MARKET, order=40)]
PANELS = [
    Panel(_("Contracts in preparation"), (*TESTERS, *MEMBERS), contracts_in_preparation, order=30)
]
