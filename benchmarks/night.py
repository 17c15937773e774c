"""A night's import: one new day for each of many known meters, beside pandas reading the file.

python -m benchmarks.night [METERS]
"""

import sys

from benchmarks.harness import Row, Usage, print_rows, run_python, scratch_database
from benchmarks.import_readings import FIRST_DAY, PANDAS, write_readings
from flex.calendar.rules import ONE_DAY

NIGHTS = 3


def run(meters: int = 60_000) -> list[Row]:
    with scratch_database() as scratch:
        path, nights = scratch.folder / "readings.csv", []
        for night in range(NIGHTS + 1):
            write_readings(path, meters, 1, first_day=FIRST_DAY + night * ONE_DAY)
            peer = run_python(["-c", PANDAS, path])
            ours = scratch.manage("import_readings", path)
            nights.append((ours, peer, scratch.manage("settle"), scratch.manage("settle")))
    known = zip(*nights[1:], strict=True)  # The first night also registers the meters.
    ours, peer, noted, idle = (min(each, key=lambda usage: usage.seconds) for each in known)
    return [
        _row(f"import_readings, {meters:,} meters × 1 day", ours, "pandas", peer),
        _row("settle, going through those meters' notes", noted, "with no note", idle),
    ]


def _row(work: str, ours: Usage, name: str, other: Usage) -> Row:
    return Row(work, str(ours), f"{name}: {other}", f"{ours.seconds / other.seconds:.2f}×", "none")


if __name__ == "__main__":
    print_rows(run(*map(int, sys.argv[1:])))
