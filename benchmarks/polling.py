"""Clients that poll OpenADR events from one address, beside an empty view under the same load.

Each has its own token and opens a new connection every 10 s, whether or not the others have been
answered. A poll is timed from when it was due. gunicorn has its usual settings, on loopback.
`python -m benchmarks.polling [CLIENTS]` changes their number.
"""

import asyncio
import os
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import cycle, islice

from benchmarks.harness import ROOT, Row, Scratch, print_rows, scratch_database

CLIENTS, EVERY_SECONDS, ROUNDS, TIMEOUT_SECONDS = 1000, 10, 3, 10
INSTRUCTIONS = 20_000
EVENTS = "/openadr3/3.1.0/events"


def make_tokens(count: int) -> list[str]:
    """Grow the demo, and share the clients among the providers that have units."""
    from django.db import connection, transaction
    from django.test import override_settings
    from django.utils import timezone

    from benchmarks._large_market import grow
    from benchmarks._tokens import token_for
    from benchmarks.pages import large_provider
    from flex.access.roles import SYSTEM
    from flex.api.operations import create_client
    from flex.api.scopes import Scope
    from flex.providers.models import Provider

    now, tokens = timezone.now(), []
    grow(INSTRUCTIONS, large=large_provider(), now=now)
    providers = Provider.objects.exclude(contracts=None).order_by("pk")
    quick = override_settings(PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"])
    with quick, transaction.atomic():  # No secret is checked here.
        for provider in islice(cycle(providers), count):
            client, _ = create_client(
                name="VEN", provider=provider, scopes=[Scope.READ_TARGETS], now=now, by=SYSTEM
            )
            tokens.append(token_for(client))
    connection.close()
    return tokens


@contextmanager
def gunicorn(application: str, environment: Mapping[str, str]) -> Iterator[int]:
    """Serve on a free port of loopback, and yield it."""
    with socket.create_server(("127.0.0.1", 0), backlog=2048) as listener:
        options = ["--config=python:folga.web_server", f"--bind=fd://{listener.fileno()}"]
        server = subprocess.Popen(
            [sys.executable, "-m", "gunicorn", *options, "--graceful-timeout=2", application],
            cwd=ROOT,
            env={**os.environ, **environment},
            pass_fds=[listener.fileno()],
        )
        try:
            yield listener.getsockname()[1]
        finally:
            server.terminate()
            server.wait()


async def answered(port: int, path: str, token: str, *, within: float) -> bool:
    head = f"Host: localhost\r\nAuthorization: Bearer {token}\r\nConnection: close"
    try:
        async with asyncio.timeout(within):
            reader, writer = await asyncio.open_connection("127.0.0.1", port)
            try:
                writer.write(f"GET {path} HTTP/1.1\r\n{head}\r\n\r\n".encode())
                return (await reader.read()).startswith(b"HTTP/1.1 200 ")
            finally:
                writer.close()
    except OSError:
        return False


async def load(port: int, path: str, tokens: list[str]) -> tuple[float, int]:
    """Return the 95th percentile in seconds, and how many polls got no 200 in time."""
    warmed = await asyncio.gather(*(answered(port, path, one, within=120) for one in tokens[:32]))
    assert all(warmed), f"{path} does not answer"
    first = time.perf_counter() + 0.5

    async def poll(number: int, token: str) -> tuple[float, bool]:
        due = first + number * EVERY_SECONDS / len(tokens)
        await asyncio.sleep(due - time.perf_counter())
        good = await answered(port, path, token, within=TIMEOUT_SECONDS)
        return time.perf_counter() - due, good

    polls = await asyncio.gather(*(poll(*one) for one in enumerate(tokens * ROUNDS)))
    slow = statistics.quantiles([seconds for seconds, _ in polls], n=20)[-1]
    return slow, sum(not good for _, good in polls)


def measure(scratch: Scratch, clients: int) -> list[tuple[Row, int]]:
    tokens = make_tokens(clients)
    with gunicorn("benchmarks._empty_site", {}) as port:
        floor, floor_errors = asyncio.run(load(port, "/", tokens))
    rows = []
    with gunicorn("folga.wsgi", scratch.environment) as port:
        for query in ("?active=true", ""):
            seconds, errors = asyncio.run(load(port, EVENTS + query, tokens))
            row = Row(
                f"{clients:,} clients poll events{query} every {EVERY_SECONDS} s",
                f"95th percentile {seconds * 1000:.1f} ms, {errors} errors in {clients * ROUNDS:,}",
                f"an empty view: {floor * 1000:.1f} ms, {floor_errors} errors",
                f"{seconds / floor:.1f}×",
                "no errors",
            )
            rows.append((row, errors))
    return rows


if __name__ == "__main__":
    with scratch_database() as scratch:
        scratch.manage("demo")
        scratch.set_up_django()
        measured = measure(scratch, int(sys.argv[1]) if sys.argv[1:] else CLIENTS)
    print_rows(row for row, _ in measured)
    sys.exit(any(errors for _, errors in measured))
