from flex.access.roles import MEMBERS, STAFF, SYSTEM, Role
from tenders.contracts.signing.drafts import ask_question
from tests.factories import contracts
from tests.factories.awards import an_award
from tests.routes.table import Route

REVIEWER = (Role.REVIEWER,)
TESTERS = (Role.REVIEWER, Role.DISPATCHER)
SIGNERS = (Role.REVIEWER, Role.PROVIDER_ADMINISTRATOR)
ASKERS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)


def contract(provider):
    return [an_award(provider).contract_id]


def trial(provider):
    return [contracts.scheduled(an_award(provider).contract).pk]


def draft(provider):
    return [contracts.drafted(an_award(provider).contract).pk]


def question(provider):
    unit = contracts.drafted(an_award(provider).contract).contract
    return [ask_question(contract=unit, text="Why?", now=contracts.DRAFTED, by=SYSTEM).pk]


def copy(provider):
    return [contracts.uploaded(an_award(provider).contract).pk]


ROUTES = [
    Route("tenders:contracts", (*STAFF, *MEMBERS)),
    Route("tenders:contract", (*STAFF, *MEMBERS), args=contract),
    Route("tenders:contract-check", REVIEWER, args=lambda one: [*contract(one), "legal"]),
    Route("tenders:contract-draft", REVIEWER, args=contract),
    Route("tenders:contract-ask", ASKERS, args=contract),
    Route("tenders:contract-answer", REVIEWER, args=question),
    Route("tenders:contract-sign", SIGNERS, args=draft),
    Route("tenders:contract-signature", REVIEWER, args=copy),
    Route("tenders:contract-withdraw", SIGNERS, args=contract),
    Route("tenders:contract-test", TESTERS, args=contract),
    Route("tenders:contract-test-day", TESTERS, args=contract),
    Route("tenders:contract-remove", TESTERS, args=contract),
    Route("tenders:contract-revoke", TESTERS, args=contract),
    Route("tenders:contract-test-cancel", TESTERS, args=trial),
    Route("tenders:contract-test-waive", TESTERS, args=trial),
    Route(
        "settlement:work-out-test", (*TESTERS, Role.SETTLER), args=trial, method="post", status=302
    ),
]
