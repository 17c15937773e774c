"""What followed the tests' verdicts: a contract at each stage, and one fall-back."""

from datetime import datetime, timedelta

from django.core.files.base import ContentFile

from flex import pdf
from flex.access.roles import SYSTEM
from flex.calendar.rules import Period
from folga.demo.calls import DAIRY, DYEWORKS, FOUNDRY, GLASSWORKS, PLASTICS
from folga.demo.context import Demo
from folga.demo.simulation.timeline import at
from tenders.contracts.models import Contract
from tenders.contracts.signing import drafts, endings, operations
from tenders.contracts.signing.models import ContractCheck, SignedCopy
from tenders.qualification.operations import schedule_test

_HOUR = timedelta(hours=1)
_QUESTION = "O tempo de resposta conta a partir do envio da instrução ou da sua aceitação?"
_NOTICE = "A unidade reprovou em dois testes de qualificação consecutivos."


def build(demo: Demo) -> None:
    signed, asking, waiting, removed = (
        demo.awards[plant.name].contract for plant in (GLASSWORKS, DYEWORKS, DAIRY, FOUNDRY)
    )
    judged = demo.now - 23 * _HOUR
    copy, signature = _signed_copy(signed, judged), SignedCopy.Signature.DIGITAL
    operations.accept_signed_copy(copy=copy, signature=signature, now=demo.now - _HOUR, by=SYSTEM)
    _signed_copy(waiting, judged)
    drafts.issue_draft(contract=asking, equipment="Analisador de rede", now=judged, by=SYSTEM)
    drafts.ask_question(contract=asking, text=_QUESTION, now=judged + _HOUR, by=SYSTEM)
    endings.remove_unit(contract=removed, notice=_NOTICE, now=judged, by=SYSTEM)
    successor, day = demo.assets[PLASTICS.name].contracts.get(), demo.working_day(2)
    period = Period.covering(at(day, 10), at(day, 11))
    demo.stories["test ahead"] = schedule_test(
        contract=successor, period=period, on_site=True, now=demo.now - _HOUR, by=SYSTEM
    )


def _signed_copy(contract: Contract, now: datetime) -> SignedCopy:
    for kind in ContractCheck.Kind:
        operations.record_check(contract=contract, kind=kind, passed=True, now=now, by=SYSTEM)
    draft = drafts.issue_draft(contract=contract, now=now, by=SYSTEM)
    text = "This synthetic page stands for a signed contract. It bears no signature."
    upload = ContentFile(pdf.render_pdf(contract.code, [pdf.paragraph(text)]), "synthetic.pdf")
    return operations.upload_signed_copy(draft=draft, upload=upload, now=now + _HOUR, by=SYSTEM)
