"""Times `push` against posting the finished triples to the same store, and against `convert`.

    python benchmarks/push.py [--records 20000] [--store oxigraph] [--store virtuoso]

Each load goes into a store that has just been started, and every time is that of a whole command or loop.
The exit code is 1 if a target is missed.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path

from inputs import ROOT, build, has_corpus

from unimarc2rdf import Field, Record, read
from unimarc2rdf.codec.writing import to_iso2709

sys.path.append(str(ROOT / "tests"))
from support import servers

BASE = "https://data.example.org/authority/"
BATCH = 1000
STORES = {"oxigraph": (servers.oxigraph, servers.OXIGRAPH), "virtuoso": (servers.virtuoso, "virtuoso-t")}


def command(*arguments):
    """The seconds that the command takes, and its last line."""
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", "unimarc2rdf", *map(str, arguments), "--base-uri", BASE],
        env=os.environ | {"UNIMARC2RDF_PASSWORD": servers.PASSWORD},
        capture_output=True,
        text=True,
    )
    if done.returncode not in (0, 1) or "graph-damaged" in done.stderr:
        sys.exit(done.stderr)
    return time.perf_counter() - start, done.stderr.splitlines()[-1].rpartition(": ")[2]


def post(server, dump):
    start = time.perf_counter()
    with open(dump, encoding="utf-8", newline="\n") as file:
        while lines := list(islice(file, BATCH)):
            server.update(f"INSERT DATA {{ GRAPH <{BASE}> {{\n{''.join(lines)}}} }}")
    return time.perf_counter() - start


def edit(source, target, step):
    """Add a note to every so-manieth record."""
    with open(target, "wb") as file:
        for number, record in enumerate(read(source)):
            note = [] if number % step else [Field.of("300", "0 ", [("a", "Revue cette nuit")])]
            file.write(to_iso2709(Record.of(record.leader, [*record, *note])))
    return target


def measure(name, folder, full, edited, dump, converting):
    """Print the figures of one store, and say whether it met the targets."""
    start = STORES[name][0]
    with start(Path(tempfile.mkdtemp(dir=folder))) as server:
        posting = post(server, dump)
    with start(Path(tempfile.mkdtemp(dir=folder))) as server:
        arguments = {key: value for key, value in server.arguments().items() if key != "password"}
        options = [f"--{key.replace('_', '-')}={value}" for key, value in arguments.items()]
        first, unchanged, edits = (command("push", path, *options) for path in (full, full, edited))
        replaced = command("push", full, *options, "--replace")
    print(f"{name}\n  posting    {posting:6.1f} s")
    print(f"  first push {first[0]:6.1f} s  {first[0] / posting:.2f} times posting (target 1.5); {first[1]}")
    print(
        f"  unchanged  {unchanged[0]:6.1f} s  {unchanged[0] / converting:.2f} times convert (target 3); {unchanged[1]}"
    )
    print(f"  ten edits  {edits[0]:6.1f} s  {edits[1]}")
    print(f"  replace    {replaced[0]:6.1f} s  {replaced[1]}", flush=True)
    return first[0] <= 1.5 * posting and unchanged[0] <= 3 * converting


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--records", type=int, default=20_000)
    parser.add_argument("--store", action="append", choices=STORES, help="default: each that is installed")
    arguments = parser.parse_args()
    names = arguments.store or [name for name, (_, program) in STORES.items() if shutil.which(program)]
    if not names:
        sys.exit("No store is installed. Run: pip install oxigraph")
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        full, dump = build(folder / "full.mrc", arguments.records), folder / "full.nt"
        edited = edit(full, folder / "edited.mrc", max(arguments.records // 10, 1))
        converting, counts = command("convert", full, "-o", dump)
        print(f"{'Copies of real' if has_corpus('unimarc') else 'Made-up'} records: {counts}")
        print(f"convert      {converting:6.1f} s", flush=True)
        met = [measure(name, folder, full, edited, dump, converting) for name in names]
        first, unchanged = (command("push", full, "--store", folder / "embedded")[0] for _ in range(2))
        print(f"embedded\n  first push {first:6.1f} s\n  unchanged  {unchanged:6.1f} s")
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
