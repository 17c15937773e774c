"""The demo's generated sign-ins, kept in the data folder so that each start can print them."""

import json
import shlex
from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User

from folga.data_folder import data_folder, write_private

FILE = "demo-sign-ins.json"
CLIENTS_FILE = "demo-api-clients.sh"


def remember(accounts: Iterable[Any]) -> None:
    """Keep each account's `role`, `email` and `password`."""
    kept = [
        {
            "role": str(account.role),
            "email": account.email,
            "password": account.password,
            "hash": User.objects.get(email=account.email).password,
        }
        for account in accounts
    ]
    write_private(FILE, json.dumps(kept, indent=1))


def remember_clients(*, provider: Any, operator: Any) -> None:
    """Keep two API clients as the shell variables that the API guide reads."""
    lines = (
        f"export {prefix}{name.upper()}={shlex.quote(getattr(client, name))}\n"
        for prefix, client in {"": provider, "OPERATOR_": operator}.items()
        for name in ("client_id", "client_secret")
    )
    write_private(CLIENTS_FILE, "".join(lines))


def still_valid() -> list[dict[str, str]]:
    """Leave out those whose password has changed, and those of another database."""
    file = data_folder() / FILE
    kept = json.loads(file.read_text(encoding="utf-8")) if file.exists() else []
    return [
        account
        for account in kept
        if User.objects.filter(email=account["email"], password=account["hash"]).exists()
    ]
