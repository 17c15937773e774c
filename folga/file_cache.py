"""The default cache. Every request writes its rate limit to it, so a write must be cheap."""

from time import monotonic

from django.core.cache.backends.filebased import FileBasedCache

SECONDS_BETWEEN_COUNTS = 5


class FileCache(FileBasedCache):
    """Counts its files now and then. Django's own lists the whole folder on every write."""

    _next_count = 0.0

    def _cull(self) -> None:
        if (now := monotonic()) >= self._next_count:
            self._next_count = now + SECONDS_BETWEEN_COUNTS
            super()._cull()  # type: ignore[misc]
