from collections import defaultdict
from collections.abc import Collection
from datetime import date

from tenders.reserves.days import sheets
from tenders.reserves.secondary.operations import NewBlock

COLUMNS = sheets.BAND | {"price": ("Price (€/MW)", "Preço (€/MW)", "Preço")}


def read_offers(
    upload: sheets.Upload, day: date, periods: Collection[int], codes: Collection[str]
) -> dict[str, list[NewBlock]]:
    table = upload.table(sheets.UNIT | sheets.PERIOD | COLUMNS, sheets.DAY)
    offers = defaultdict(list)
    for line in sheets.lines_of(table, list(COLUMNS), upload.decimal):
        line.require_in(day, periods)
        offers[line.unit(codes)].append(NewBlock(line.period, **line.numbers))
    return dict(offers)
