import re

from django.utils import timezone

from flex.access.roles import SYSTEM
from flex.webhooks import jobs, operations
from tests.conftest import ROOT


def test_the_manuals_check_passes_a_real_call_and_no_other(provider, receiver, time_machine):
    example = {}
    exec(
        re.search(r"```python\n(.*?)```", (ROOT / "docs/webhooks.md").read_text(), re.S)[1], example
    )
    check = example["is_from_folga"]
    first = operations.add_endpoint(provider_id=provider.pk, url=receiver.url, by=SYSTEM)
    second = operations.rotate_secret(
        endpoint=first, version=first.secret_version, now=timezone.now(), by=SYSTEM
    )
    operations.publish(
        provider_id=provider.pk, event="instruction.issued", payload={"unit": "Évora"}
    )
    jobs.send_to_endpoint(first.pk)
    ((_, headers, body),) = receiver.calls

    assert check(first.secret, headers, body)
    assert check(second.secret, headers, body)
    assert not check("whsec_b3RoZXI=", headers, body)
    assert not check(second.secret, headers, body + b" ")
    assert not check(second.secret, {}, body)
    time_machine.move_to(int(headers["webhook-timestamp"]) + 301)
    assert not check(second.secret, headers, body)
