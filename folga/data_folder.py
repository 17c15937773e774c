"""The folder that holds the SQLite database, uploads, the cache and the generated secret key."""

import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


def data_folder() -> Path:
    return Path(os.environ.get("FOLGA_DATA_DIR") or "data").expanduser().absolute()


def prepare() -> None:
    """Create the folder and, unless the environment gives one, the secret key."""
    data_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    if secret_key():
        return
    # A link appears whole and never replaces: of two processes that race, both read the winner's.
    with _private_draft(secrets.token_urlsafe(50)) as draft, suppress(FileExistsError):
        os.link(draft, data_folder() / "secret_key")


def secret_key() -> str:
    """Return the key, or "" if there is none yet. Django refuses to sign with an empty one."""
    with suppress(FileNotFoundError, NotADirectoryError):
        return os.environ.get("SECRET_KEY") or (data_folder() / "secret_key").read_text().strip()
    return ""


def write_private(name: str, text: str) -> None:
    """Write a file that only its owner can read."""
    with _private_draft(text) as draft:
        draft.replace(data_folder() / name)


@contextmanager
def _private_draft(text: str) -> Iterator[Path]:
    descriptor, name = tempfile.mkstemp(dir=data_folder(), prefix=".draft-")
    try:
        with open(descriptor, "w", encoding="utf-8") as file:
            file.write(text)
            file.flush()
            os.fsync(descriptor)
        yield Path(name)
    finally:
        Path(name).unlink(missing_ok=True)
