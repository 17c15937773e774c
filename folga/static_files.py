"""Static files under names that hold their hash, compressed once, so browsers keep them."""

import fcntl
import hashlib
import os
from pathlib import Path

from django.conf import settings
from django.contrib.staticfiles import finders
from django.core.management import call_command
from whitenoise.storage import CompressedManifestStaticFilesStorage

UNUSED = ["redoc", "*.map", "swagger-ui-es-*", "swagger-ui-standalone-*", "swagger-ui.js"]


class Storage(CompressedManifestStaticFilesStorage):
    # Nothing inside a file is rewritten. A file that it names is served under its plain name.
    patterns = ()
    keep_only_hashed_files = True

    def stored_name(self, name: str) -> str:
        """Before the first collection, as in tests, use the plain name, which finders serve."""
        return str(self.hashed_files.get(self.hash_key(self.clean_name(name)), name))


def collect_if_changed() -> None:
    root = Path(settings.STATIC_ROOT)
    root.mkdir(parents=True, exist_ok=True)
    with open(root.with_name(".static-state"), "a+", encoding="ascii") as state:
        fcntl.flock(state, fcntl.LOCK_EX)
        state.seek(0)
        if state.read() != (current := _fingerprint()) or not (root / "staticfiles.json").exists():
            call_command("collectstatic", interactive=False, verbosity=0, ignore_patterns=UNUSED)
            state.truncate(0)
            state.write(current)


def _fingerprint() -> str:
    found = (one for finder in finders.get_finders() for one in finder.list(UNUSED))
    paths = sorted(storage.path(name) for name, storage in found)
    facts = [(path, os.stat(path).st_size, os.stat(path).st_ctime_ns) for path in paths]
    return hashlib.sha256(ascii(facts).encode()).hexdigest()
