"""Measures `convert` against its peers, as whole processes in the same run.

python benchmarks/convert.py [start] [pymarc] [mc2skos] [scale] [shapes] [release]
    [--mc2skos PATH] [--release PATH] [--size 0.1]
"""

import argparse
import multiprocessing
import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

import inputs
from measure import PROGRAM, Measure, in_turns, once

PYMARC = "import pymarc, sys; sum(1 for _ in pymarc.MARCReader(open(sys.argv[1], 'rb'), force_utf8=True))"


class Bench:
    def __init__(self, folder: Path, size: float, mc2skos: str | None, release: str | None) -> None:
        self.folder, self.size, self.peer, self.earlier = folder, size, mc2skos, release

    def input(self, records: int, kind: str, ending: str) -> Path:
        """Built in another process, since a child's peak memory starts from its parent's."""
        path = self.folder / f"{kind}-{records}{ending}"
        if not path.exists():
            with multiprocessing.Pool(1) as pool:
                pool.apply(inputs.build, (path, records, kind))
        return path

    def ours(self, path: Path, *options: object) -> list[object]:
        return [PROGRAM, "convert", path, "--base-uri", "http://x.example/", "-o", self.folder / "out.ttl", *options]

    def start(self) -> None:
        example = inputs.ROOT / "examples" / "authorities.mrc"
        bare, *others = in_turns(21, [sys.executable, "-c", "import click"], [PROGRAM, "--help"], self.ours(example))
        for name, measure, target in zip(("--help", "the example file"), others, (3, 10), strict=True):
            ratio = measure.seconds / bare.seconds
            print(f"{name}: {measure.seconds * 1000:.0f} ms, {ratio:.1f} times `import click` (target: under {target})")

    def pymarc(self) -> None:
        records = int(100_000 * self.size)
        path = self.input(records, "unimarc", ".mrc")
        peer, ours, alone = in_turns(
            3, [sys.executable, "-c", PYMARC, path], self.ours(path), self.ours(path, "--jobs", 1)
        )
        show("pymarc, reading only", peer, records)
        show("convert", ours, records)
        show("convert --jobs 1", alone, records)
        print(f"convert takes {ours.seconds / peer.seconds:.2f} times as long as pymarc (target: at most 1)")

    def mc2skos(self) -> None:
        if not self.peer:
            print("mc2skos: not measured. docs/performance.md says how to install it; give its path with --mc2skos.")
            return
        records = int(50_000 * self.size)
        path = self.input(records, "lcsh", ".xml")
        options = [
            "--uri",
            "http://x.example/{control_number}",
            "--scheme",
            "http://x.example/",
            "--altlabels",
            "--notes",
        ]
        peer = once(self.peer, *options, path, self.folder / "peer.ttl")
        (ours,) = in_turns(3, self.ours(path, "--profile", "skos"))
        show("mc2skos", peer, records)
        show("convert --profile skos", ours, records)
        print(f"convert is {peer.seconds / ours.seconds:.1f} times as fast as mc2skos (target: at least 15)")

    def release(self) -> None:
        if not self.earlier:
            print("Another release: not measured. Give the path of its program with --release.")
            return
        for kind in ("unimarc", "lcsh"):
            records = int(50_000 * self.size)
            ours = self.ours(self.input(records, kind, ".mrc"))
            before, now = in_turns(5, [self.earlier, *ours[1:]], ours)
            show(f"{kind}, the other release", before, records)
            show(f"{kind}, this one", now, records)
            ratio = now.seconds / before.seconds
            print(f"it takes {ratio:.2f} times as long, and {now.cpu / before.cpu:.2f} times the CPU")
            beside = [self.earlier, *ours[1:-1], self.folder / "other.ttl"]
            with ThreadPoolExecutor() as threads:  # at the same time, they meet a machine of the same speed
                pairs = [list(threads.map(lambda command: once(*command), (beside, ours))) for _ in range(3)]
            print(f"side by side, {median(now.cpu / before.cpu for before, now in pairs):.2f} times the CPU")

    def scale(self) -> None:
        sizes = int(100_000 * self.size), int(1_000_000 * self.size)
        small, large = (self.input(records, "unimarc", ".mrc") for records in sizes)
        before, long, after = once(*self.ours(small)), once(*self.ours(large)), once(*self.ours(small))
        show("convert", before, sizes[0])
        show("convert", long, sizes[1])
        ratio = 2 * long.seconds / (before.seconds + after.seconds)
        print(f"ten times the records take {ratio:.1f} times as long (target: at most 11, and under 200 MB)")
        print(f"the larger input is {large.stat().st_size / 2**20:,.0f} MB")

    def shapes(self) -> None:
        """Graphs on which a careless algorithm takes quadratic time. Each gives the fields of record n of so many."""
        shapes = {
            "a chain": lambda n, size: f"250 ##$aT{n}\n550 ##$3{n - 1}$5g",
            "a chain, each related to its mirror": lambda n, size: (
                f"250 ##$aT{n}\n550 ##$3{n - 1}$5g\n550 ##$3{size - n}"
            ),
            "two chains with the same ends, related across": lambda n, size: (
                f"250 ##$aT{n}\n550 ##$3{max(n - 2, 0)}$5g\n550 ##$3{n ^ 1}" + "\n550 ##$3end$5h" * (n > size - 2)
            ),
            "one concept above all": lambda n, size: f"250 ##$aT{n}\n550 ##$31$5g\n550 ##$3{n + 1}",
            "namesakes that all trace their name": lambda n, size: "200 #1$aMartin\n500 #1$aMartin",
        }
        sizes = int(25_000 * self.size), int(100_000 * self.size)
        for name, fields in shapes.items():
            times = []
            for size in sizes:
                path = self.lines(f"001 {n}\n{fields(n, size)}\n\n" for n in range(1, size + 1))
                times.append(once(*self.ours(path, "--language", "fre")).seconds)
            print(
                f"{name}: {times[1]:.1f} s for {sizes[1]:,} records, {times[1] / times[0]:.1f} times a quarter of them"
            )

    def lines(self, records: Iterable[str]) -> Path:
        with open(self.folder / "shape.txt", "w") as file:
            file.writelines(records)
        return self.folder / "shape.txt"


def show(name: str, measure: Measure, records: int) -> None:
    disk = f", {measure.disk:,.0f} MB of temporary files" if measure.disk >= 1 else ""
    speed = f"{measure.seconds:.1f} s ({measure.cpu:.1f} s of CPU), {records / measure.seconds:,.0f} a second"
    print(f"{name}: {records:,} records in {speed}, peak {measure.memory:.0f} MB{disk}")


def main() -> None:
    parts = ["start", "pymarc", "mc2skos", "scale", "shapes", "release"]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--mc2skos", default=shutil.which("mc2skos"), help="the mc2skos program")
    parser.add_argument("--release", help="the unimarc2rdf program of another release")
    parser.add_argument("--size", type=float, default=1, help="multiplies every number of records")
    arguments = parser.parse_args()
    if not set(arguments.parts) <= set(parts):
        parser.error(f"the parts are {', '.join(parts)}")
    records = "copies of real records" if inputs.has_corpus("unimarc") else "made-up records (there is no corpus)"
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}; {records}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.size, arguments.mc2skos, arguments.release)
        for part in arguments.parts or parts:
            print(flush=True)
            getattr(bench, part)()


if __name__ == "__main__":
    main()
