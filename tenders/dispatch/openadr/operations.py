from datetime import datetime
from typing import Any

from django.db import transaction

from flex.api.models import ApiClient
from tenders.dispatch.models import Instruction
from tenders.dispatch.openadr.models import OpenAdrReport
from tenders.dispatch.operations import answer_instruction


@transaction.atomic
def answer_by_report(
    *,
    instruction: Instruction,
    accept: bool,
    client_name: str,
    name: str,
    resources: list[dict[str, Any]],
    now: datetime,
    client: ApiClient,
) -> OpenAdrReport:
    """Answer an instruction. A client that repeats its answer gets its first report back."""
    answer_instruction(instruction=instruction, accept=accept, now=now, by=client.user)
    sent = {"client_name": client_name, "name": name, "resources": resources, "created_at": now}
    report, _ = OpenAdrReport.objects.get_or_create(
        instruction=instruction, client=client, accept=accept, defaults=sent
    )
    return report
