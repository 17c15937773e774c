"""Reading meter files: the plain layout and the operator's exports, as CSV or xlsx. No Django."""

from flex.metering.reading.errors import NeedsCpe, NeedsDateOrder, NeedsDecimalMark, NeedsLabels
from flex.metering.reading.meter_file import MeterFile, combine
from flex.metering.reading.reader import read_meter_file
from flex.metering.reading.summary import Summary, summarise

__all__ = [
    "MeterFile",
    "NeedsCpe",
    "NeedsDateOrder",
    "NeedsDecimalMark",
    "NeedsLabels",
    "Summary",
    "combine",
    "read_meter_file",
    "summarise",
]
