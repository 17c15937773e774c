"""Copying a whole database out and in, with its own engine's tools."""

import os
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

from django.db import connection

from flex.errors import Refusal


class BackupFault(Refusal):
    """Only commands print these, so they are in English alone."""

    def __init__(self, text: str) -> None:
        super().__init__(text.replace("%", "%%"))


def dump(target: Path) -> None:
    """Write one consistent state of the database, while others go on using it."""
    if connection.vendor == "postgresql":
        _run("pg_dump", "--format=custom", "--no-owner", "--no-privileges", f"--file={target}")
        return
    connection.ensure_connection()
    with closing(sqlite3.connect(target)) as copy:
        connection.connection.backup(copy)


def load(source: Path) -> None:
    """Fill an empty database, wholly or not at all."""
    if connection.vendor == "postgresql":
        _run("pg_restore", "--single-transaction", "--no-owner", "--no-privileges", str(source))
        return
    connection.ensure_connection()
    with closing(sqlite3.connect(source)) as copy:
        copy.backup(connection.connection)


def _run(program: str, *options: str) -> None:
    # Django's arguments for psql end in the database's name, and keep the password out of `ps`.
    client, secrets = connection.client.settings_to_cmd_args_env(connection.settings_dict, [])
    command = [program, "--no-password", *client[1:-1], f"--dbname={client[-1]}", *options]
    try:
        done = subprocess.run(
            command, env=os.environ | (secrets or {}), capture_output=True, text=True
        )
    except FileNotFoundError:
        raise BackupFault(f"{program} is not installed. It is in postgresql-client.") from None
    if done.returncode:
        raise BackupFault(f"{program} failed: {done.stderr.strip()}")
