"""Times `harvest` beside `convert`, each as a whole command: python benchmarks/harvest.py [RECORDS [mrc|xml]]

A night has 100 edits. It comes as a complete export, which also lacks 10 records, or as an update file.
"""

import sys
import tempfile
from pathlib import Path

from inputs import build
from measure import PROGRAM, once

from unimarc2rdf import Field, Record, read
from unimarc2rdf.codec.writing import LAYOUTS

EDITS, DELETIONS = 100, 10


def night(source: Path, out: Path, records: int, note: str, complete: bool) -> Path:
    layout, step = LAYOUTS["marcxml" if source.suffix == ".xml" else "iso2709"], max(records // EDITS, 2)
    with open(out, "wb") as file:
        file.write(layout.start)
        for number, record in enumerate(read(source)):
            if number % step == 0:
                file.write(layout.encode(Record.of(record.leader, [*record, Field.of("810", "  ", [("a", note)])])))
            elif complete and not (number % step == 1 and number < DELETIONS * step):
                file.write(layout.encode(record))
        file.write(layout.end)
    return out


def main(records: int, endings: list[str]) -> None:
    print(f"{records:,} records\n{'input':<6} {'work':<34} seconds  of convert's  processor  memory MB")
    for ending in endings:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            source, mirror = build(folder / f"first.{ending}", records), folder / "mirror"
            convert = [PROGRAM, "convert", "--language", "fre", "-o", folder / "out.ttl"]
            harvest = [PROGRAM, "harvest", "--mirror", mirror]
            works = {
                "convert the export": [*convert, source],
                "first harvest": [*harvest, source],
                "a night, from a complete export": [
                    *harvest,
                    "--complete",
                    night(source, folder / "all", records, "A", True),
                ],
                "a night, from an update file": [*harvest, night(source, folder / "some", records, "B", False)],
                "convert the mirror": [*convert, mirror],
            }
            converting = 0.0
            for work, command in works.items():
                seconds, processor, memory, _ = once(*command)
                converting = converting or seconds
                figures = f"{seconds:7.1f} {seconds / converting:13.2f} {processor:10.1f} {memory:10.0f}"
                print(f"{ending:<6} {work:<34} {figures}", flush=True)
            size = sum(file.stat().st_size for file in mirror.iterdir())
            print(f"The export has {source.stat().st_size / 1e6:,.0f} MB, and the mirror {size / 1e6:,.0f} MB.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000, sys.argv[2:] or ["mrc", "xml"])
