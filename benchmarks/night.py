"""Times the nightly job beside `convert`: python benchmarks/night.py [--records 100000] [--nights 30]

A night changes the heading and the date of 100 records, others each time. Its time is that of the commands `harvest`
and `push` together. The exit code is 1 if a target is missed.
"""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from statistics import median

from inputs import ROOT, build
from measure import PROGRAM, once

from unimarc2rdf import Field, Record, read
from unimarc2rdf.codec.writing import to_iso2709

sys.path.append(str(ROOT / "tests"))
from support import servers

EDITS, OPTIONS = 100, ["--base-uri", "https://data.example.org/authority/", "--language", "fre"]


def edited(record: Record) -> Record:
    fields = [
        Field(field.tag, field.content.replace("\x1fa", "\x1faRevu ", 1)) if field.tag[0] == "2" else field
        for field in record
        if field.tag != "005"
    ]
    return Record.of(record.leader, [fields[0], Field("005", "20260102030405.0"), *fields[1:]])


def megabytes(folder: Path) -> float:
    """A file with several names counts once."""
    return sum({(found := path.stat()).st_ino: found.st_size for path in folder.rglob("*")}.values()) / 1e6


class Job:
    def __init__(self, folder: Path, records: int) -> None:
        self.folder, self.mirror, self.export = folder, folder / "mirror", build(folder / "export.mrc", records)
        self.records = [data + b"\x1d" for data in self.export.read_bytes().split(b"\x1d")[:-1]]
        self.nights, self.is_met = 0, True
        once(PROGRAM, "harvest", "--mirror", self.mirror, self.export)

    def convert(self) -> float:
        return once(PROGRAM, "convert", self.export, *OPTIONS, "-o", self.folder / "out.ttl").seconds

    def push(self, target: list[object]) -> float:
        return once(PROGRAM, "push", self.mirror, *OPTIONS, *target).seconds

    def night(self, target: list[object], complete: bool = False) -> tuple[float, float]:
        """The seconds of the harvest and of the push."""
        self.nights += 1
        step, updates = max(len(self.records) // EDITS, 1), self.folder / "updates.mrc"
        places = range(self.nights * 7 % step, len(self.records), step)
        updates.write_bytes(b"".join(self.records[place] for place in places))
        for place, record in zip(places, list(read(updates)), strict=True):
            self.records[place] = to_iso2709(edited(record))
        updates.write_bytes(b"".join(self.records if complete else [self.records[place] for place in places]))
        harvest = once(PROGRAM, "harvest", "--mirror", self.mirror, updates, *["--complete"] * complete)
        return harvest.seconds, self.push(target)

    def embedded(self, nights: int) -> None:
        target = ["--store", store := self.folder / "store"]
        self.load("--store", target)
        sizes = [megabytes(store)]
        self.measure(target)
        while len(sizes) == 1 or self.nights < nights:
            self.night(target)
            sizes.append(megabytes(store))
        self.is_met &= sizes[-1] <= 1.2 * sizes[0]
        print(f"  the folder has {sizes[0]:,.0f} MB at first, at most {max(sizes):,.0f}, and after ", end="")
        print(f"{self.nights} nights {sizes[-1]:,.0f}: {sizes[-1] / sizes[0]:.2f} times (target 1.2)", flush=True)

    def load(self, name: str, target: list[object]) -> None:
        print(f"{name}\n  first push {self.push(target):6.1f} s", flush=True)

    def measure(self, target: list[object]) -> None:
        """The nights follow a conversion at once, so that the machine's load hits both alike."""
        converting = self.convert()
        print(f"  convert    {converting:6.1f} s")
        self.tell("update file", [self.night(target) for _ in range(3)], converting, 0.25)
        self.tell("complete export", [self.night(target, complete=True)], converting, 0.5)

    def tell(self, work: str, nights: Iterable[tuple[float, float]], converting: float, most: float) -> None:
        harvest, push = map(median, zip(*nights, strict=True))
        share = (harvest + push) / converting
        self.is_met &= share <= most
        print(f"  {work:<16} harvest {harvest:.1f} s, push {push:.1f} s: ", end="")
        print(f"{share:.2f} of convert (target {most})", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--records", type=int, default=100_000)
    parser.add_argument("--nights", type=int, default=30, help="over which the growth of the store is measured")
    parser.add_argument("--store", action="append", choices=["embedded", "oxigraph"], help="default: both")
    arguments = parser.parse_args()
    names = arguments.store or ["embedded", *["oxigraph"] * bool(shutil.which(servers.OXIGRAPH))]
    with tempfile.TemporaryDirectory() as temporary:
        job = Job(folder := Path(temporary), arguments.records)
        if "embedded" in names:
            job.embedded(arguments.nights)
        if "oxigraph" in names:
            with servers.oxigraph(Path(tempfile.mkdtemp(dir=folder))) as server:
                target = [f"--{key.replace('_', '-')}={one}" for key, one in server.arguments().items()]
                job.load("Oxigraph", target)
                job.measure(target)
        print(f"The caches have {megabytes(job.mirror / 'cache'):,.0f} MB.")
    sys.exit(0 if job.is_met else 1)


if __name__ == "__main__":
    main()
