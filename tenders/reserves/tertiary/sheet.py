from collections import defaultdict
from collections.abc import Collection
from datetime import date

from flex.errors import gettext_noop
from flex.files.cells import words
from tenders.reserves.days import sheets
from tenders.reserves.tertiary.operations import NewBlock

COLUMNS = {
    "direction": ("Direction", "Sentido"),
    "mw": ("Power (MW)", "Potência (MW)"),
    "price": ("Price (€/MWh)", "Preço (€/MWh)", "Preço"),
}
_INDIVISIBLE = {"indivisible": ("Indivisible", "Indivisível")}
_DIRECTIONS = {
    **dict.fromkeys(map(words, ("up", "upward", "subir", "a subir", "subida")), "up"),
    **dict.fromkeys(map(words, ("down", "downward", "descer", "a descer", "baixar")), "down"),
    **dict.fromkeys(map(words, ("a baixar", "descida")), "down"),
}
_FLAGS = {
    **dict.fromkeys(("", "no", "nao", "false", "falso", "0"), ""),
    **dict.fromkeys(("yes", "sim", "true", "verdadeiro", "1", "x"), "yes"),
}
_NO_DIRECTION = gettext_noop("“%(text)s” is not a direction. Write up or down.")
_NO_FLAG = gettext_noop("“%(text)s” is neither yes nor no.")


def read_offers(
    upload: sheets.Upload, day: date, periods: Collection[int], codes: Collection[str]
) -> dict[str, list[NewBlock]]:
    table = upload.table(sheets.UNIT | sheets.PERIOD | COLUMNS, sheets.DAY | _INDIVISIBLE)
    offers = defaultdict(list)
    for line in sheets.lines_of(table, ["mw", "price"], upload.decimal):
        line.require_in(day, periods)
        direction = line.choice("direction", _DIRECTIONS, _NO_DIRECTION)
        indivisible = bool(line.choice("indivisible", _FLAGS, _NO_FLAG))
        block = NewBlock(line.period, direction, indivisible=indivisible, **line.numbers)
        offers[line.unit(codes)].append(block)
    return dict(offers)
