"""Files far past the limits. Run as a module, it reads each under caps and prints the refusals."""

import json
import resource
import struct
import zipfile

import django

MEMORY_BYTES = 1_000_000_000
CPU_SECONDS = 60
MEGABYTE = 10**6
SHEET = "xl/worksheets/sheet1.xml"


def bombs():
    """Yield a name, a reader, its file, and what the refusal must say."""
    from tests.fuzz.samples import METER, as_csv, as_xlsx, parts_of, zipped

    parts = parts_of(as_xlsx(Dados=METER))

    def workbook(rows, more=None):
        sheet = b"<worksheet><sheetData>" + rows + b"</sheetData></worksheet>"
        return zipped(parts | {SHEET: sheet} | (more or {}))

    def sized(content, size):
        """Make the last member state another size."""
        at = content.rfind(b"PK\x01\x02") + 24
        return content[:at] + struct.pack("<I", size) + content[at + 4 :]

    blanks = [b"<a>" + b" " * MEGABYTE]
    yield "xlsx bomb", "meter", zipped(parts | {SHEET: blanks * 201}), "unpacked"
    yield "xlsx that lies", "meter", sized(zipped(parts | {"x": blanks * 50}), 9), "damaged"
    yield "bzip2", "asset", zipped(parts, zipfile.ZIP_BZIP2), "damaged"
    near = b'<row><c r="A1"><v>1</v></c></row>'
    for far in (b'<c r="XFD1048576">', b"<c x='/>' r = 'xfd1048576'>"):
        yield f"far {far}", "meter", workbook(near + b"<row>%s<v>1</v></c></row>" % far), "columns"
    unnumbered = near + b'<row r="1000000">' + b"<c><v>1</v></c>" * 250 + b"</row>"
    yield "far row", "meter", workbook(unnumbered), "cells"
    texts = "xl/sharedStrings.xml"
    long = {texts: b"<sst><si><t>" + b"a" * MEGABYTE + b"</t></si></sst>"}
    cells = b"".join(b'<row><c r="A%d" t="s"><v>0</v></c></row>' % n for n in range(1, 9000))
    yield "one text in every cell", "bid", workbook(cells, long), "unpacked"
    counted = {texts: b'<sst uniqueCount="99999999999"></sst>'}
    yield "texts announced", "bid", workbook(near, counted), "cells"
    case = zipped({"case.json": blanks * 50})
    yield "case that lies", "case", sized(case, 9), "larger than it says"
    yield "case bomb", "case", sized(case, 2**31), "may unpack to"
    yield "huge case.json", "case", sized(case, 2**29), "larger than 256 MiB"
    for depth in (65, MEGABYTE):
        deep = b'{"a":' * depth + b"1" + b"}" * depth
        for reader in ("programme", "zone", "rank_bids", "clear_market"):
            yield f"{reader} {depth} deep", reader, deep, "nested"
        yield f"case {depth} deep", "case", zipped({"case.json": deep}), "nested"
    yield "deep XML", "programme", b"<a>" * 6 * MEGABYTE, "64 levels"
    yield "entities", "programme", b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "DOCTYPE"
    yield "long row", "meter", b"a" * 40 * MEGABYTE, "longer than 1 MB"
    yield "wide row", "meter", b"a," * 400_000 + b"\n", "columns"
    ragged = as_csv(METER) + b"\n" * 70_000 + b"a," * 255 + b"a\n" * 2 * MEGABYTE
    yield "ragged rows", "meter", ragged, "different widths"
    for reader in ("asset", "bid", "programme"):
        yield f"{reader} rows", reader, b"a;b\n" * MEGABYTE, "rows"
        yield f"{reader} size", reader, b"a;b\n" * 6 * MEGABYTE, "larger than"


def main():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    django.setup()
    from flex.errors import Refusal
    from tests.fuzz.samples import READERS

    for name, reader, content, says in bombs():
        try:
            READERS[reader](content)
            answer = "accepted"
        except Refusal as refusal:
            answer = str(refusal)
        print(json.dumps([name, says, answer]), flush=True)


if __name__ == "__main__":
    main()
