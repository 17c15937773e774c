"""Unpacking that a zip's own statements cannot mislead."""

import copy
import struct
import zipfile
import zlib
from collections.abc import Iterator

DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    OverflowError,
    RuntimeError,
    ValueError,
)


def pieces_of(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """Yield a member a megabyte at a time, refusing one that outgrows its stated size."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile("it is not packed by the usual method, Deflate")
    # zipfile would stop at the stated size, where another reader of the same bytes goes on.
    unbounded, left = copy.copy(member), member.file_size
    unbounded.file_size += 1 << 21
    with archive.open(unbounded) as stream:
        while piece := stream.read(1 << 20):
            if (left := left - len(piece)) < 0:
                raise zipfile.BadZipFile("a file in it is larger than it says")
            yield piece
