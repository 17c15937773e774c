"""Opening a file as sheets, by what it holds and not by its name."""

import io
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import BinaryIO

from flex.errors import gettext_noop
from flex.files.cells import Block, Limits, Progress, Sheet
from flex.files.delimited import CHUNK_BYTES, IsHeader, delimited_sheet
from flex.files.errors import FileTooLarge, Place, UnreadableFile
from flex.files.workbook import not_a_workbook, workbook_sheets

_ZIP = b"PK\x03\x04"
_OLD_OR_LOCKED_WORKBOOK = b"\xd0\xcf\x11\xe0"


@contextmanager
def open_sheets(
    source: Path | bytes,
    *,
    name: str,
    is_header: IsHeader,
    limits: Limits,
    progress: Progress | None = None,
) -> Iterator[Iterable[Sheet]]:
    """Give a workbook's visible sheets, or a text file as one sheet.

    `is_header` helps to find a text file's separator. `progress` counts bytes.
    """
    place = Place(name)
    with _open(source, place, limits) as stream:
        size = stream.seek(0, io.SEEK_END)
        stream.seek(0)
        signature = stream.read(len(_ZIP))
        stream.seek(0)
        limit = limits.file_bytes
        if signature == _ZIP:
            limit = min(limit, limits.unpacked_bytes)
        if size > limit:
            template = gettext_noop("it is larger than %(limit)s MB. Split the file.")
            raise place.refusal(FileTooLarge, template, limit=limit // 10**6)
        if signature == _OLD_OR_LOCKED_WORKBOOK:
            raise not_a_workbook(place)
        if signature == _ZIP:
            yield workbook_sheets(stream.read(), place, limits)
        else:
            sheet = delimited_sheet(stream, place, is_header, limits)
            with ThreadPoolExecutor(1) as pool:
                blocks = _read_ahead(sheet.blocks, pool) if size > CHUNK_BYTES else sheet.blocks
                yield [replace(sheet, blocks=_reporting(blocks, stream, size, progress))]
        if progress:
            progress(size, size)


def _open(source: Path | bytes, place: Place, limits: Limits) -> BinaryIO:
    if isinstance(source, bytes):
        return io.BytesIO(source)
    try:
        stream = source.open("rb")
        if stream.seekable():
            return stream
        with stream:
            return io.BytesIO(stream.read(limits.file_bytes + 1))
    except OSError as error:
        template = gettext_noop("it cannot be opened (%(reason)s).")
        raise place.refusal(UnreadableFile, template, reason=error.strerror) from error


def _read_ahead(blocks: Iterable[Block], pool: Executor) -> Iterator[Block]:
    """Split the next block, on another core, while the caller works on this one."""
    following = partial(next, iter(blocks), None)
    coming = pool.submit(following)
    while (block := coming.result()) is not None:
        coming = pool.submit(following)
        yield block


def _reporting(
    blocks: Iterable[Block], stream: BinaryIO, size: int, progress: Progress | None
) -> Iterator[Block]:
    for block in blocks:
        yield block
        if progress:
            progress(stream.tell(), size)
