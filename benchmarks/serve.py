"""How soon the site starts and shows a push, and how it answers 20 clients, with 1,000 records and with 100,000.

    python benchmarks/serve.py [--records N] [--seconds S] [--download]

It exits with 1 if a request fails or a target is missed. The large file needs about 16 kB a record in TMPDIR.
"""

import argparse
import json
import random
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

import psutil
from inputs import build
from measure import ENVIRONMENT, PROGRAM, once

from unimarc2rdf import Field, Record, read
from unimarc2rdf.codec.writing import to_iso2709

CLIENTS, SMALL, SAMPLE, EDITS = 20, 1000, 1000, 100
MOST_GROWTH, MOST_START, MOST_DELAY = 3, 0.1, 5  # times the p95 of the small file; times convert; seconds
TARGETED = ("page", "search", "search with a slip", "suggestion")
BASE = ("--base-uri", "https://data.example.org/authority/")
ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"


class Figures(NamedTuple):
    start: float  # as a share of the time of convert
    delay: float
    slowest: dict[str, float]
    errors: int


@contextmanager
def served(store: Path) -> Iterator[tuple[int, psutil.Process]]:
    """The port of a site for the store, and its process."""
    command = [PROGRAM, "serve", "--store", str(store), "--port", "0", "--query-timeout", "3600"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=ENVIRONMENT) as process:
        try:
            for line in process.stderr or ():
                if ready := re.match(r"Serving at \S+:(\d+)/", line):
                    yield int(ready[1]), psutil.Process(process.pid)
                    return
                print("  " + line, end="")
            sys.exit("The server did not start.")
        finally:
            process.terminate()


def link(path: str, **parameters: object) -> str:
    return f"{path}?{urlencode(parameters)}"


def get(port: int, path: str) -> bytes:
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("GET", path)
        return connection.getresponse().read()


def search(port: int, query: str) -> dict:
    return json.loads(get(port, link("/search", q=query, format="json")))


def with_slip(word: str, chance: random.Random) -> str:
    at, letter = chance.randrange(len(word) - 1), chance.choice("aeinorst")
    start, one, other, end = word[:at], word[at], word[at + 1], word[at + 2 :]
    return start + chance.choice([other, other + one, letter + other, letter + one + other]) + end


def requests_for(port: int) -> dict[str, list[str]]:
    """For a sample of the whole file: pages, searches for the beginnings of one or two words, and so on."""
    chance, requests = random.Random(1), dict[str, list[str]]()
    parts = re.findall(r"<loc>http://[^/]+(.*?)</loc>", get(port, "/sitemap.xml").decode())
    pages = [one for part in parts for one in re.findall(r"<loc>(.*?[^/])</loc>", get(port, part).decode())]
    for page in chance.sample(pages, min(SAMPLE, len(pages))):
        entry = search(port, page)["results"][0]
        words = re.findall(r"\w+", entry["heading"]) or ["a"]
        typed = [word[: chance.randint(1, 8)] for word in chance.sample(words, min(len(words), chance.randint(1, 2)))]
        long = [word for word in words if word.isalpha() and len(word) > 4] or ["nobody"]
        for name, path in {
            "page": urlsplit(page).path,
            "search": link("/search", q=" ".join(typed)),
            "search with a slip": link("/search", q=" ".join([with_slip(long[0], chance), *long[1:2]])),
            "suggestion": link("/suggest", q=" ".join(long)[: chance.randint(1, 12)]),
            "search in one kind": link("/search", q=" ".join(typed), kind="Geographic"),
            "A to Z": link("/browse", **{"from": entry["heading"]}),
            "home, tree and changes": chance.choice(["/", "/tree", "/changes", link("/tree", id=entry["id"])]),
        }.items():
            requests.setdefault(name, []).append(path)
    return requests


def client(port: int, paths: list[str], seed: int, until: float) -> list[float | None]:
    """The seconds that each request took; None for one that failed."""
    chance, times = random.Random(seed), list[float | None]()
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        while (start := time.perf_counter()) < until:
            try:
                connection.request("GET", chance.choice(paths), headers={"Accept": "text/html"})
                response = connection.getresponse()
                sound = response.read().endswith((b"</html>", b"}")) and response.status == 200
            except (OSError, HTTPException):
                connection.close()
                sound = False
            times.append(time.perf_counter() - start if sound else None)
    return times


def load(name: str, port: int, paths: list[str], seconds: float) -> tuple[float, int]:
    """The 95th percentile, and the number of errors."""
    for path in paths[:10]:  # the first page of a kind compiles its template
        get(port, path)
    until = time.perf_counter() + seconds
    with ThreadPoolExecutor(CLIENTS) as pool:
        results = [
            one for some in pool.map(lambda seed: client(port, paths, seed, until), range(CLIENTS)) for one in some
        ]
    times = [one for one in results if one is not None]
    cuts, errors = statistics.quantiles(times, n=20), len(results) - len(times)
    figures = f"median {cuts[9] * 1000:4.0f} ms   p95 {cuts[18] * 1000:4.0f} ms"
    print(f"  {name:<29} {len(times) / seconds:5.0f} a second   {figures}   {errors} errors")
    return cuts[18], errors


def occupy(port: int) -> None:
    with suppress(OSError, HTTPException):
        get(port, link("/sparql", query=ENDLESS))


def download(port: int, server: psutil.Process) -> None:
    start, lines, memory, unpacker = time.perf_counter(), 0, 0, zlib.decompressobj(31)
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("GET", "/download.nt.gz")
        response = connection.getresponse()
        while block := response.read(1 << 18):
            lines += unpacker.decompress(block).count(b"\n")
            with suppress(psutil.Error):
                memory = max([memory, *(child.memory_info().rss for child in server.children())])
    print(f"  a download of {lines:,} triples: {time.perf_counter() - start:.1f} s, in a process of {memory >> 20} MB")


def edited(source: Path, target: Path) -> Path:
    """Some records, each with one more variant."""
    variant = Field.of("450", "  ", [("a", "Overnight")])
    records = (Record.of(record.leader, [*record, variant]) for record in islice(read(source), EDITS))
    target.write_bytes(b"".join(map(to_iso2709, records)))
    return target


def measure(folder: Path, records: int, seconds: float, with_download: bool) -> Figures:
    print(f"{records:,} records, {CLIENTS} clients", flush=True)
    source, store = build(folder / "in.mrc", records), folder / "store"
    converting = once(PROGRAM, "convert", source, *BASE, "--to", "ntriples").seconds
    pushing = once(PROGRAM, "push", source, *BASE, "--store", store).seconds
    size = sum(path.stat().st_size for path in store.glob("search/*"))
    print(f"  convert {converting:.1f} s; the first push {pushing:.1f} s, with an index of {size >> 20} MB", flush=True)
    start = time.perf_counter()
    with served(store) as (port, server):
        errors = int(not search(port, "a")["results"])
        start = time.perf_counter() - start
        print(f"  the first search is answered after {start:.2f} s", flush=True)
        requests, slowest = requests_for(port), {}
        for name, paths in requests.items():
            slowest[name], failed = load(name, port, paths, seconds)
            errors += failed
        errors += search(port, "overnight")["total"]
        pushing = once(PROGRAM, "push", edited(source, folder / "edits.mrc"), *BASE, "--store", store).seconds
        ended = time.perf_counter()
        while not search(port, "overnight")["results"]:
            time.sleep(0.05)
        delay = time.perf_counter() - ended
        print(f"  a push of {EDITS} edits takes {pushing:.1f} s, and shows {delay:.1f} s after its end", flush=True)
        if with_download:
            with ThreadPoolExecutor() as pool:
                downloading = pool.submit(download, port, server)
                errors += load("page, beside a download", port, requests["page"], seconds)[1]
                downloading.result()
        for _ in range(2):
            threading.Thread(target=occupy, args=(port,), daemon=True).start()
        errors += load("page, beside two long queries", port, requests["page"], seconds)[1]
    return Figures(start / converting, delay, slowest, errors)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--records", type=int, default=100_000, help="of the large file")
    parser.add_argument("--seconds", type=float, default=5, help="of each load")
    parser.add_argument("--download", action="store_true", help="also time a download, and pages beside it")
    arguments = parser.parse_args()
    figures = []
    for records in (SMALL, arguments.records):
        with tempfile.TemporaryDirectory() as folder:
            figures.append(measure(Path(folder), records, arguments.seconds, arguments.download))
    small, large = figures
    print(f"the first search: {large.start:.3f} times convert (target: at most {MOST_START})")
    print(f"a push shows after {large.delay:.1f} s (target: at most {MOST_DELAY})")
    growth = {name: p95 / small.slowest[name] for name, p95 in large.slowest.items()}
    for name, ratio in growth.items():
        target = f" (target: at most {MOST_GROWTH})" * (name in TARGETED)
        print(f"p95, {name}: {ratio:.2f} times that with {SMALL:,} records{target}")
    missed = large.start > MOST_START or large.delay > MOST_DELAY or max(map(growth.get, TARGETED)) > MOST_GROWTH
    return int(missed or small.errors + large.errors > 0)


if __name__ == "__main__":
    sys.exit(main())
