from flex.access.roles import MEMBERS, STAFF, SYSTEM, Role
from tenders.dispatch.availability import declare_unavailability
from tenders.dispatch.models import Unavailability
from tenders.failures.operations import require_measure
from tests.factories.dispatch import NOON, answer, at, confirm, issue, proposal
from tests.factories.tenders import a_zone
from tests.routes.table import Route
from tests.settlement.pages.site import unit

BOTH = (*STAFF, *MEMBERS)
DISPATCHER = (Role.DISPATCHER,)
HANDLERS = (Role.DISPATCHER, Role.REVIEWER)
ACTING = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)
DECLARERS = (*ACTING, Role.DISPATCHER, Role.SETTLER)


def instruction(provider):
    return [issue(unit(provider)).pk]


def need(provider):
    zone = unit(provider, zone=a_zone()).zone
    return [confirm(zone, proposal(zone, 100_000)).pk]


def unavailability(provider):
    span = declare_unavailability(
        contract=unit(provider), start=NOON, end=at("13:00"), reason="Repair", now=NOON, by=SYSTEM
    )
    Unavailability.objects.update(declared=True)
    return [span.pk]


def _failure(provider):
    return answer(issue(unit(provider)), False).failures.get()


def failure(provider):
    return [_failure(provider).pk]


def measure(provider):
    required = require_measure(
        failure=_failure(provider), kind="explanation", due_on=NOON.date(), now=NOON, by=SYSTEM
    )
    return [required.pk]


ROUTES = [
    Route("tenders:desk", DISPATCHER),
    Route("tenders:board", STAFF),
    Route("tenders:call-next", DISPATCHER, args=need, method="post", status=302),
    Route("tenders:instructions", BOTH),
    Route("tenders:issue", DISPATCHER),
    Route("tenders:instruction", BOTH, args=instruction),
    Route("tenders:instruction-answer", ACTING, args=instruction, method="post", status=302),
    Route("tenders:instruction-amend", DISPATCHER, args=instruction),
    Route("tenders:instruction-cancel", DISPATCHER, args=instruction),
    Route("tenders:instruction-cease", DISPATCHER, args=instruction),
    Route("tenders:instruction-phone", DISPATCHER, args=instruction),
    Route("tenders:calendar", BOTH),
    Route("tenders:notices", BOTH),
    Route("tenders:notice-new", DISPATCHER),
    Route("tenders:unavailabilities", BOTH),
    Route("tenders:unavailability-new", DECLARERS),
    Route("tenders:unavailability-withdraw", DECLARERS, args=unavailability),
    Route("tenders:failures", BOTH),
    Route("tenders:failure", BOTH, args=failure),
    Route("tenders:failure-hours", HANDLERS, args=failure, method="post", status=302),
    Route("tenders:failure-require", HANDLERS, args=failure),
    Route("tenders:failure-close", HANDLERS, args=failure),
    Route("tenders:failure-respond", ACTING, args=measure),
    Route("settlement:expected", BOTH, args=instruction),
]
