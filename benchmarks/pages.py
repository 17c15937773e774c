"""The main pages and API lists in a large market, beside their time with the demo's data.

`python -m benchmarks.pages [SIZE]` adds SIZE assets and as many instructions, by default 100,000.
"""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing import get_context
from typing import Any

from benchmarks.harness import Row, Scratch, migrating_once, print_rows, scratch_database, timed

SIZE, REPEATS, REACH = 100_000, 15, 2
SHARED_PAGES = (
    "flex:home",
    "flex:assets",
    "tenders:contracts",
    "tenders:instructions",
    "tenders:calendar",
    "settlement:earnings",
    "settlement:payments",
    "settlement:statements",
    "settlement:instruction",
    "settlement:report",
)
STAFF_PAGES = (
    "tenders:board",
    "tenders:desk",
    "settlement:pending",
    "settlement:gaps",
    "settlement:runs",
    "settlement:closing",
    "flex:audit",
)
API_LISTS = ("assets", "contracts", "instructions", "results", "day_results", "statements")
Visits = dict[str, Callable[[], object]]


def large_provider() -> Any:
    """Return the provider for which the demo has every role."""
    from flex.access.models import Member

    return Member.objects.get(role="provider_viewer", user__email__contains="@").provider


def visits() -> Visits:
    from django.contrib.auth import get_user_model
    from django.test import Client

    from flex.access.models import STAFF
    from flex.api.queries import people
    from settlement.payments.models import InstructionResult

    provider, users = large_provider(), people(get_user_model().objects.all())
    settled = InstructionResult.objects.filter(contract__provider=provider, status="settled")
    arguments = {"settlement:instruction": [settled.earliest("pk").instruction_id]}
    members = users.filter(pk__in=provider.members.values("user"))
    viewers = [
        ("staff", users.get(email="staff@example.org"), SHARED_PAGES + STAFF_PAGES),
        ("provider", members.get(email__startswith="administrator@"), SHARED_PAGES),
        *((role.value, users.get(email=f"{role}@example.org"), ["flex:home"]) for role in STAFF),
    ]
    found: Visits = {}
    for who, user, routes in viewers:
        client = Client(SERVER_NAME="localhost")
        client.force_login(user)
        for route in routes:
            name = f"{route.partition(':')[2]}, {who}"
            found[name] = partial(_visit, client, route, arguments.get(route))
    for who, owner in (("staff", None), ("provider", provider)):
        client = Client(SERVER_NAME="localhost", headers={"Authorization": _bearer(owner)})
        for name in API_LISTS:
            found[f"API {name}, {who}"] = partial(_visit, client, f"folga_api:{name}", None)
    return found


def _bearer(provider: Any) -> str:
    from benchmarks._tokens import token_for
    from flex.api.models import ApiClient

    return f"Bearer {token_for(ApiClient.objects.filter(provider=provider).earliest('pk'))}"


def _visit(client: Any, route: str, arguments: list[int] | None) -> None:
    from django.urls import reverse

    response = client.get(reverse(route, args=arguments))
    assert response.status_code == 200, f"{route} answered {response.status_code}"


_pages: Visits = {}


def _open(scratch: Scratch, size: int) -> list[str]:
    """Point this process at a demo, grow that by `size`, and return the pages' names."""
    scratch.set_up_django()
    from django.utils import timezone

    from benchmarks._large_market import grow

    if size:
        grow(size, large=large_provider(), now=timezone.now())
    _pages.update(visits())
    return list(_pages)


def _seconds(name: str) -> float:
    return timed(_pages[name])


@contextmanager
def _site(size: int) -> Iterator[tuple[Executor, list[str]]]:
    """Yield a process that has a demo of its own, since each can have only one database."""
    with scratch_database() as scratch, ProcessPoolExecutor(1, get_context("spawn")) as process:
        scratch.manage("demo")
        yield process, process.submit(_open, scratch, size).result()


def run(size: int = SIZE) -> Iterator[Row]:
    """Visit each page in the two markets by turns, so that a slow spell weighs on both alike."""
    with migrating_once(), _site(0) as (demo, names), _site(size) as (grown, _):
        rounds = [
            {name: [one.submit(_seconds, name).result() for one in (demo, grown)] for name in names}
            for _ in range(REPEATS)
        ]
    for name in names:
        small, large = map(min, zip(*(one[name] for one in rounds), strict=True))
        yield Row(
            f"{name} ({size:,})",
            f"{large * 1000:.0f} ms",
            f"the demo: {small * 1000:.0f} ms",
            f"{large / small:.2f}×",
            f"{REACH}×" if large <= REACH * small else f"{REACH}×, missed",
        )


if __name__ == "__main__":
    print_rows(run(*map(int, sys.argv[1:])))
