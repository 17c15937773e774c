"""How far a contract has come. Operations decide on it; pages and panels show it."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property

from django.db.models import Prefetch, QuerySet

from flex.assets.models import Asset
from flex.assets.queries import lacking_documents, owing_documents
from flex.calendar.rules import day_at, quarter_at
from flex.parameters.queries import parameters
from flex.parameters.rules import Parameters
from tenders.awards.models import Award
from tenders.contracts.models import Contract
from tenders.contracts.signing.models import (
    ContractCheck,
    Draft,
    DraftQuestion,
    Ending,
    SignedCopy,
)
from tenders.dispatch.checks import notice_of
from tenders.dispatch.models import Instruction
from tenders.dispatch.rules import Kind
from tenders.qualification import rules
from tenders.qualification.models import Qualification
from tenders.qualification.rules import Standing


@dataclass(frozen=True)
class Trial:
    """A test: its instruction, and what is known of it."""

    instruction: Instruction

    @property
    def record(self) -> Qualification | None:
        return getattr(self.instruction, "qualification", None)

    @property
    def standing(self) -> Standing:
        if self.instruction.cancelled:
            return Standing.CANCELLED
        return Standing((self.record and self.record.verdict) or Standing.SCHEDULED)

    def is_ahead(self, now: datetime) -> bool:
        """Tell whether the unit still has it to deliver."""
        instruction = self.instruction
        return not (instruction.cancelled or instruction.declined) and now < instruction.end

    @property
    def lacks_only_reactive(self) -> bool:
        """Tell whether an unknown criterion f is all that keeps it from passing."""
        criteria = self.record.criteria if self.record else {}
        return self.standing is Standing.INCONCLUSIVE and criteria.get("f", False) is None


@dataclass(frozen=True)
class Progress:
    """Made by `progress_of`, which loads all that it reads."""

    contract: Contract
    parameters: Parameters
    planned_assets: list[Asset]
    undocumented: list[Asset]
    """The planned assets whose documents are not all accepted."""
    owes_documents: bool
    """Whether the provider still has to send any of those."""

    @property
    def is_preparing(self) -> bool:
        return self.contract.status == Contract.Status.PREPARING

    @property
    def is_in_force(self) -> bool:
        return self.contract.status == Contract.Status.IN_FORCE

    @property
    def award(self) -> Award | None:
        return getattr(self.contract, "award", None)

    @property
    def is_announced(self) -> bool:
        return self.award is None or self.award.announced_at is not None

    @property
    def ending(self) -> Ending | None:
        return getattr(self.contract, "ending", None)

    @cached_property
    def tests(self) -> list[Trial]:
        return [Trial(one) for one in vars(self.contract)["tests"]]

    @property
    def is_qualified(self) -> bool:
        return rules.is_qualified([test.standing for test in self.tests])

    @property
    def passed_test(self) -> Trial | None:
        passed = [test for test in self.tests if test.standing is Standing.PASSED]
        return passed[-1] if self.is_qualified else None

    @property
    def failures(self) -> int:
        return rules.failures_in_a_row([test.standing for test in self.tests])

    @property
    def unjudged_tests(self) -> list[Trial]:
        return [test for test in self.tests if test.standing is Standing.SCHEDULED]

    def response_minutes(self, now: datetime) -> int:
        """Return the agreed response time, or the product's least notice if that is longer."""
        return notice_of(self.contract, quarter_at(now), self.parameters) // timedelta(minutes=1)

    def failures_for_removal(self, now: datetime) -> int:
        return self.parameters.market_on(day_at(now)).failed_tests_before_removal

    @property
    def last_test_day(self) -> date | None:
        """Return the day by which a test must be passed, while that matters."""
        if not self.is_preparing:
            return None
        if self.contract.agreed_test_day or self.award is None:
            return self.contract.agreed_test_day
        closed = self.award.bid.lot.tender.deadline
        days = self.parameters.market_on(day_at(closed)).test_days
        last = rules.last_day_after(closed, days=days)
        # A provider that is told only after that day cannot have missed it.
        return last if day_at(self.award.announced_at or closed) <= last else None

    def has_lapsed(self, now: datetime) -> bool:
        last = self.last_test_day
        return last is not None and day_at(now) > last and not self.is_qualified

    @cached_property
    def checks(self) -> dict[str, ContractCheck]:
        return {check.kind: check for check in self.contract.checks.all()}

    @property
    def unpassed_checks(self) -> list[ContractCheck.Kind]:
        passed = {kind for kind, check in self.checks.items() if check.passed}
        return [kind for kind in ContractCheck.Kind if kind not in passed]

    @cached_property
    def drafts(self) -> list[Draft]:
        return list(self.contract.drafts.all())

    @property
    def draft(self) -> Draft | None:
        return self.drafts[-1] if self.drafts else None

    @property
    def questions(self) -> list[DraftQuestion]:
        return [question for draft in self.drafts for question in draft.questions.all()]

    @property
    def open_questions(self) -> list[DraftQuestion]:
        return [question for question in self.questions if question.answered_at is None]

    def takes_questions(self, now: datetime) -> bool:
        return self.draft is not None and day_at(now) <= self.draft.last_question_day

    @property
    def copies(self) -> list[SignedCopy]:
        return list(self.draft.copies.all()) if self.draft else []

    @property
    def copy(self) -> SignedCopy | None:
        """Return the signed copy of the latest draft, unless it was refused."""
        return next((copy for copy in self.copies if not copy.refusal_reason), None)

    @property
    def may_be_signed(self) -> bool:
        return bool(self.draft) and self.is_qualified and not self.unpassed_checks


def progress_of(contracts: QuerySet[Contract]) -> list[Progress]:
    """Return each contract's progress, in the same number of queries for one as for many."""
    tests = Instruction.objects.filter(kind=Kind.TEST).select_related("qualification")
    loaded = contracts.select_related(
        "provider", "zone", "ending", "award__bid__lot__tender"
    ).prefetch_related(
        Prefetch("instructions", tests.order_by("issued_at", "pk"), to_attr="tests"),
        Prefetch("assets", Asset.objects.filter(planned=True).order_by("pk"), to_attr="planned"),
        "checks",
        Prefetch("drafts", Draft.objects.defer("terms")),
        "drafts__questions",
        "drafts__copies__document",
    )
    values = parameters()
    planned = {contract: vars(contract)["planned"] for contract in loaded}
    lacking = set(lacking_documents(asset for some in planned.values() for asset in some))
    owed = set(owing_documents(lacking))
    return [
        Progress(
            contract,
            values,
            planned_assets=assets,
            undocumented=[asset for asset in assets if asset in lacking],
            owes_documents=not owed.isdisjoint(assets),
        )
        for contract, assets in planned.items()
    ]
