"""Damaged files get a result or a refusal. FOLGA_FUZZ_SEED and FOLGA_FUZZ_ROUNDS widen the run."""

import json
import os
import random
import re
import traceback

import pytest

from flex.errors import Refusal
from tests.fuzz.samples import READERS, parts_of, samples, zipped

SEED = os.environ.get("FOLGA_FUZZ_SEED", "1")
ROUNDS = int(os.environ.get("FOLGA_FUZZ_ROUNDS", "300"))
TEXTS = [
    *("", " ", "0", "-0", "-1", "1e999", "1e-999", "1e999999999999999999999", "NaN", "inf", "1,5"),
    *("9" * 15, "9" * 19, "9" * 400, "9" * 5000, "0." + "0" * 40 + "1", "1.234", "١٢", "²", "½"),
    *("0000", "9999", "0001-01-01T00:00:00+14:00", "9999-12-31T23:45:00-14:00", "2099-12-31"),
    *("2000-01-01T00:00:00Z", "2026-03-29 01:30", "2026-10-25 01:30", "31/02/2026", "24:00", "60"),
    *('"', "'", ";", ",", "\t", "\r", "\n", "\0", "\ufeff", "\ud800", "%(x)s", "%", "<", "&#0;"),
    *("=1+1", "[red]", "İ", "total", "2000-01-01", "2099-12-31T23:45:00Z"),
]
VALUES = [None, True, 0, -1, 2**63, 10**400, 1e308, 1e-320, float("nan"), [], {}, [[]], [None]]
TOKENS = [re.compile(rb"[^\s\",;<>]+"), re.compile(rb"\d+"), re.compile(rb"[^\n>]*[\n>]")]


def damaged(content, chance):
    if content.startswith(b"PK") and chance.random() < 0.85:
        parts = parts_of(content)
        name = chance.choice([n for n in parts if re.search("sheet|Strings|workbook|case|csv", n)])
        return zipped(parts | {name: damaged(parts[name], chance)})
    if content.startswith(b"{") and chance.random() < 0.75:
        return json.dumps(_with_another_value(json.loads(content), chance)).encode()
    for _ in range(chance.choice([1, 1, 2, 4])):
        content = _with_other_bytes(content, chance)
    return content


def _with_other_bytes(content, chance):
    at = chance.randrange(len(content) + 1)
    spans = [token.span() for token in chance.choice(TOKENS).finditer(content)]
    start, end = chance.choice(spans) if spans and chance.random() < 0.8 else (at, at + 1)
    text = chance.choice(TEXTS).encode(errors="surrogatepass")
    new = chance.choice([text, text, text, b"", chance.randbytes(1), content[start:end] * 2])
    return content[:start] + new + (content[end:] if chance.random() < 0.97 else b"")


def _with_another_value(document, chance):
    places = list(_places(document))
    (parent, key), (other, other_key) = chance.choice(places), chance.choice(places)
    moved = json.loads(json.dumps(other[other_key]))
    if chance.random() < 0.1:
        del parent[key]
    else:
        parent[key] = chance.choice([moved, chance.choice(VALUES), *chance.sample(TEXTS, 2)])
    return document


def _places(value):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from _places(value[key])


@pytest.mark.parametrize("name", READERS)
def test_a_damaged_file_gets_a_result_or_a_refusal_in_words(name, tmp_path):
    read, sound = READERS[name], samples()[name]
    for content in sound:
        read(content)
    refused, faults = [], {}
    for number in range(ROUNDS):
        content = damaged(sound[number % len(sound)], random.Random(f"{SEED} {name} {number}"))
        try:
            read(content)
        except Refusal as refusal:
            refused.append(str(refusal))
        except Exception as error:
            (file := tmp_path / str(number)).write_bytes(content)
            where = traceback.format_exc(limit=-3)[-900:]
            faults.setdefault(type(error), f"{file}\n{where}")
    assert not faults, "\n".join(faults.values())
    assert 0 < len(refused) < ROUNDS
    assert min(map(len, refused)) > 10
