"""Runs the site's processes together, and leaves none behind."""

import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
GRACE_SECONDS = 8
"""How long work in hand may take to finish. Jobs are safe to cut short and run again."""


def run_together(commands: Mapping[str, Sequence[str]], pass_fds: Sequence[int] = ()) -> str | None:
    """Run the commands until a signal comes. If one ends before that, return its name."""
    received: list[int] = []
    for number in STOP_SIGNALS:
        signal.signal(number, lambda number, frame: received.append(number))
    children = {
        name: subprocess.Popen(
            command, stdin=subprocess.DEVNULL, pass_fds=pass_fds, start_new_session=True
        )
        for name, command in commands.items()
    }
    with _reaper([child.pid for child in children.values()]):
        ended = None
        while not received and not ended:
            time.sleep(0.1)
            ended = next((name for name in children if children[name].poll() is not None), None)
        _ask_to_stop(list(children.values()))
    for child in children.values():
        child.wait()
    return ended


def _reaper(groups: list[int]) -> subprocess.Popen[bytes]:
    """Start a shell that kills the process groups when its input closes.

    That happens on leaving its `with` block, and also if this process is killed outright.
    """
    script = 'read _; for group; do kill -s KILL -- "-$group"; done'
    return subprocess.Popen(
        ["/bin/sh", "-c", script, "reaper", *map(str, groups)],
        stdin=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


def _ask_to_stop(children: list[subprocess.Popen[bytes]]) -> None:
    for child in children:
        child.terminate()
    deadline = time.monotonic() + GRACE_SECONDS
    for child in children:
        with suppress(subprocess.TimeoutExpired):
            child.wait(deadline - time.monotonic())
