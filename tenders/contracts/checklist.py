"""The path to signature as steps: how each stands, whose move it is, and by when."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from django.urls import reverse
from django.utils.translation import gettext as _

from flex.access.roles import Role
from flex.calendar.rules import day_at
from flex.web import formats
from tenders.contracts.progress import Progress
from tenders.contracts.readiness import named
from tenders.contracts.signing.drafts import ASKERS
from tenders.contracts.signing.models import ContractCheck
from tenders.contracts.steps import SIGNERS, TESTERS
from tenders.dispatch.announcements import ACTING_MEMBERS
from tenders.qualification.rules import Standing, last_moment_of

REVIEWERS = (Role.REVIEWER,)


class State(StrEnum):
    DONE = "done"
    OPERATOR = "operator"
    PROVIDER = "provider"
    LATER = "later"


@dataclass(frozen=True)
class Action:
    label: str
    url: str
    roles: tuple[Role, ...]


@dataclass(frozen=True)
class Step:
    key: str
    title: str
    state: State
    text: str
    due: datetime | None = None
    actions: tuple[Action, ...] = ()
    urgent: bool = False


@dataclass(frozen=True)
class Checklist:
    progress: Progress
    now: datetime

    def __iter__(self) -> Iterator[Step]:
        if self.progress.planned_assets:
            yield self._documents()
        yield self._test()
        yield from map(self._check, ContractCheck.Kind)
        yield from (self._draft(), self._questions(), self._copy(), self._signature())

    def _action(self, label: str, route: str, roles: tuple[Role, ...], *args: object) -> Action:
        url = reverse(f"tenders:{route}", args=args or [self.progress.contract.pk])
        return Action(label, url, roles)

    def _documents(self) -> Step:
        progress, title = self.progress, _("Planned assets’ documents")
        if not progress.undocumented:
            return Step("documents", title, State.DONE, _("All have been accepted."))
        assets = {"assets": formats.worded(named(progress.undocumented))}
        if progress.owes_documents:
            text = _("Documents are still to be sent for %(assets)s.")
            return Step("documents", title, State.PROVIDER, text % assets, urgent=True)
        text = _("The documents of %(assets)s are waiting to be checked.")
        return Step("documents", title, State.OPERATOR, text % assets)

    def _test(self) -> Step:
        progress, title = self.progress, _("Qualification test")
        if passed := progress.passed_test:
            text = _("Passed on %(day)s.") % {"day": formats.day(passed.instruction.start)}
            return Step("test", title, State.DONE, text)
        due = last_moment_of(progress.last_test_day) if progress.last_test_day else None
        actions = [self._action(_("Agree another date"), "contract-test-day", TESTERS)]
        lapsed = progress.has_lapsed(self.now)
        if not lapsed and not any(test.is_ahead(self.now) for test in progress.tests):
            label = _("Repeat the test") if progress.tests else _("Schedule a test")
            actions.insert(0, self._action(label, "contract-test", TESTERS))
        if progress.failures >= progress.failures_for_removal(self.now):
            actions.append(self._action(_("Remove the unit"), "contract-remove", TESTERS))
        if lapsed:
            actions.append(self._action(_("Revoke the award"), "contract-revoke", TESTERS))
        for test in progress.tests:
            if test.is_ahead(self.now) and not test.instruction.acknowledged_at:
                label = _("Accept or decline the test")
                actions.append(
                    self._action(label, "instruction", ACTING_MEMBERS, test.instruction.pk)
                )
        state, text = self._test_move()
        return Step("test", title, state, text, due, tuple(actions), urgent=lapsed)

    def _test_move(self) -> tuple[State, str]:
        progress = self.progress
        held = [test for test in progress.tests if test.standing is not Standing.CANCELLED]
        last = held[-1] if held else None
        if last and last.is_ahead(self.now):
            text = _("Deliver the full power in the test of %(period)s.")
            if not last.instruction.acknowledged_at:
                text = _("Accept the test of %(period)s before it starts.")
            return State.PROVIDER, text % {"period": formats.span(last.instruction.period)}
        if last and last.instruction.declined and last.standing is Standing.SCHEDULED:
            return State.OPERATOR, _("The provider declined the test.")
        if last and last.standing in (Standing.SCHEDULED, Standing.AWAITING_DATA):
            return State.OPERATOR, _("The test has ended. Its verdict needs the meter data.")
        if last and last.lacks_only_reactive:
            return State.OPERATOR, _("Only reactive power is unknown. It may be waived.")
        if progress.has_lapsed(self.now):
            return State.OPERATOR, _("No test was passed in time. The award may be revoked.")
        if unmetered := [asset for asset in progress.planned_assets if not asset.cpe]:
            text = _("These assets have no CPE yet: %(assets)s.")
            return State.PROVIDER, text % {"assets": formats.worded(named(unmetered))}
        if last and last.standing is Standing.FAILED:
            return State.OPERATOR, _("Failures in a row: %(count)s.") % {"count": progress.failures}
        if last:
            return State.OPERATOR, _("The last test was inconclusive, which is not a failure.")
        return State.OPERATOR, _("The unit must show that it can deliver the full power.")

    def _check(self, kind: ContractCheck.Kind) -> Step:
        check = self.progress.checks.get(kind)
        label = _("Record again") if check else _("Record the check")
        actions = (
            self._action(label, "contract-check", REVIEWERS, self.progress.contract.pk, kind),
        )
        if check is None:
            return Step(kind, str(kind.label), State.OPERATOR, check_scope(kind), None, actions)
        text = _("Passed on %(day)s.") if check.passed else _("Not passed on %(day)s.")
        text = f"{text % {'day': formats.day(check.at)}} {check.note}".strip()
        state = State.DONE if check.passed else State.OPERATOR
        return Step(kind, str(kind.label), state, text, None, actions)

    def _draft(self) -> Step:
        progress, title = self.progress, _("Draft contract")
        label = _("Issue a new draft") if progress.draft else _("Issue the draft")
        actions = (self._action(label, "contract-draft", REVIEWERS),) * progress.is_qualified
        if draft := progress.draft:
            values = {"number": draft.number, "day": formats.day(draft.at)}
            text = _("Draft %(number)s was issued on %(day)s.") % values
            return Step("draft", title, State.DONE, text, None, actions)
        if not progress.is_qualified:
            return Step("draft", title, State.LATER, _("It follows a passed test."))
        text = _("It records the response time and any monitoring equipment.")
        return Step("draft", title, State.OPERATOR, text, None, actions)

    def _questions(self) -> Step:
        progress, title = self.progress, _("Questions on the draft")
        if progress.draft is None:
            days = progress.parameters.market_on(day_at(self.now)).contract_question_days
            text = _("The provider will have %(days)s days to ask.") % {"days": days}
            return Step("questions", title, State.LATER, text)
        is_open = progress.takes_questions(self.now)
        actions = (self._action(_("Ask a question"), "contract-ask", ASKERS),) * is_open
        if waiting := progress.open_questions:
            answer = self._action(
                _("Answer the question"), "contract-answer", REVIEWERS, waiting[0].pk
            )
            text = _("Questions waiting for an answer: %(count)s.") % {"count": len(waiting)}
            return Step("questions", title, State.OPERATOR, text, None, (answer, *actions))
        if is_open and not progress.copy:
            due = last_moment_of(progress.draft.last_question_day)
            text = _("Asking is optional, and signing need not wait.")
            return Step("questions", title, State.PROVIDER, text, due, actions)
        return Step("questions", title, State.DONE, _("No question is waiting."), None, actions)

    def _copy(self) -> Step:
        progress, title = self.progress, _("Signed copy")
        if progress.copy:
            text = _("Received on %(day)s.") % {"day": formats.day(progress.copy.at)}
            return Step("copy", title, State.DONE, text)
        if not (progress.draft and progress.may_be_signed):
            text = _("It follows the draft, a passed test and the three checks.")
            return Step("copy", title, State.LATER, text)
        text = _("Sign the draft with a digital certificate or a certified signature.")
        if refused := progress.copies:
            text = _("The last copy was refused: %(reason)s")
            text %= {"reason": refused[-1].refusal_reason}
        upload = self._action(
            _("Upload the signed copy"), "contract-sign", SIGNERS, progress.draft.pk
        )
        return Step("copy", title, State.PROVIDER, text, None, (upload,), urgent=bool(refused))

    def _signature(self) -> Step:
        copy, title = self.progress.copy, _("Signature check")
        if copy is None:
            text = _("The contract is in force once the signature is accepted.")
            return Step("signature", title, State.LATER, text)
        if copy.signature and copy.checked_at:
            text = f"{copy.get_signature_display()}. " + _("In force since %(time)s.")
            return Step(
                "signature", title, State.DONE, text % {"time": formats.when(copy.checked_at)}
            )
        if not self.progress.may_be_signed:
            text = _("On hold: the test or a check no longer stands as passed.")
            return Step("signature", title, State.LATER, text)
        check = self._action(_("Check the signature"), "contract-signature", REVIEWERS, copy.pk)
        text = _("The contract is in force once the signature is accepted.")
        return Step("signature", title, State.OPERATOR, text, None, (check,))


def check_scope(kind: ContractCheck.Kind) -> str:
    return {
        ContractCheck.Kind.TECHNICAL: _("Whether the unit meets the service’s requirements."),
        ContractCheck.Kind.ECONOMIC: _("Whether the bid is economically sound."),
        ContractCheck.Kind.LEGAL: _("Whether the provider may lawfully carry on this activity."),
    }[kind]
