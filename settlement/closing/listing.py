"""The results that the closing page lists, already worded: there may be hundreds."""

from collections.abc import Container
from functools import cache
from typing import Any

from django.db.models import F, QuerySet
from django.utils.translation import gettext

from baseline.rules.explanation import Reason
from flex.web import formats
from flex.web.links import addresses
from settlement.explanation.wording import FLAG_TITLES, REASONS
from settlement.payments.models import InstructionResult
from settlement.payments.rules.outcomes import FLAGS_TO_REVIEW, Flag

_RELATED = {
    "unit": F("contract__code"),
    "provider": F("contract__provider__name"),
    "code": F("instruction__code"),
    "start": F("instruction__start"),
    "withholding": F("instruction__withholding_reason"),
}


def why(reason: str, flags: str) -> str:
    """Say why a result needs a decision."""
    if reason:
        return str(REASONS[Reason(reason)])
    raised = (Flag(one) for one in flags.split() if one in FLAGS_TO_REVIEW)
    return "; ".join(str(FLAG_TITLES[flag]) for flag in raised)


def listed(results: QuerySet[InstructionResult], ticked: Container[str]) -> list[dict[str, object]]:
    explained, resolved = addresses("settlement:instruction"), addresses("settlement:resolve")
    worded, withheld = cache(why), gettext("Payment withheld")

    def payment(reason: str, withholding: str, cents: int) -> str:
        if reason:
            return formats.NOTHING
        return withheld if withholding else formats.euros(cents)

    rows: Any = results.values("pk", "instruction_id", "reason", "flags", "cents", **_RELATED)
    return [
        {
            "key": str(row["pk"]),
            "ticked": str(row["pk"]) in ticked,
            "name": row["code"] if row["unit"] in row["code"] else f"{row['unit']} · {row['code']}",
            "url": explained(row["instruction_id"]),
            "provider": row["provider"],
            "start": formats.when(row["start"]),
            "why": worded(row["reason"], row["flags"]),
            "payment": payment(row["reason"], row["withholding"], row["cents"]),
            "resolve_url": resolved(row["pk"]),
        }
        for row in rows
    ]
