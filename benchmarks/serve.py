"""How the site answers 20 clients at once, with 1,000 records and with 100,000.

    python benchmarks/serve.py [--records N] [--seconds S]

It exits with 1 if a request fails, or if the 95th percentile of a page or of a search grows more than threefold.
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
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from inputs import build

CLIENTS, SMALL, MOST_GROWTH = 20, 1000, 3
# A sample of the whole file, in an order that has nothing to do with its own.
SAMPLE = "SELECT ?c ?h { ?c a skos:Concept ; skos:prefLabel ?h } ORDER BY MD5(STR(?c)) LIMIT 10000"
ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"


@contextmanager
def served(path: Path) -> Iterator[int]:
    """The port of a site for the file."""
    command = [sys.executable, "-m", "unimarc2rdf", "serve", str(path), "--port", "0", "--query-timeout", "3600"]
    start = indexing = time.perf_counter()
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            for line in process.stderr or ():
                if line.startswith("Indexing"):
                    indexing = time.perf_counter()
                if ready := re.match(r"Serving at \S+:(\d+)/", line):
                    now = time.perf_counter()
                    print(f"  ready after {now - start:.1f} s, of which {now - indexing:.1f} s for the index")
                    yield int(ready[1])
                    return
            sys.exit("The server did not start.")
        finally:
            process.terminate()


def ask(port: int, query: str) -> bytes:
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("GET", "/sparql?" + urlencode({"query": query}))
        return connection.getresponse().read()


def occupy(port: int) -> None:
    with suppress(OSError, HTTPException):
        ask(port, ENDLESS)


def requests_for(port: int) -> dict[str, list[str]]:
    """Pages of records, and searches for the first 1 to 8 letters of one or two words of a heading."""
    rows, chance = json.loads(ask(port, SAMPLE))["results"]["bindings"], random.Random(1)
    searches = []
    for row in rows:
        words = re.findall(r"\w+", row["h"]["value"]) or ["a"]
        typed = [word[: chance.randint(1, 8)] for word in chance.sample(words, min(len(words), chance.randint(1, 2)))]
        searches.append("/search?" + urlencode({"q": " ".join(typed)}))
    return {"page": [urlsplit(row["c"]["value"]).path for row in rows], "search": searches}


def client(port: int, paths: list[str], seed: int, until: float) -> list[float | None]:
    """The seconds that each request took; None for one that failed."""
    chance, times = random.Random(seed), list[float | None]()
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        while (start := time.perf_counter()) < until:
            try:
                connection.request("GET", chance.choice(paths), headers={"Accept": "text/html"})
                response = connection.getresponse()
                sound = b"</html>" in response.read() and response.status == 200
            except (OSError, HTTPException):
                connection.close()
                sound = False
            times.append(time.perf_counter() - start if sound else None)
    return times


def load(name: str, port: int, paths: list[str], seconds: float) -> tuple[float, int]:
    """The 95th percentile, and the number of errors."""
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


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--records", type=int, default=100_000, help="of the large file")
    parser.add_argument("--seconds", type=float, default=10, help="of each load")
    arguments = parser.parse_args()
    slowest: dict[str, list[float]] = {"page": [], "search": []}
    errors = 0
    for records in (SMALL, arguments.records):
        print(f"{records:,} records, {CLIENTS} clients", flush=True)
        with tempfile.TemporaryDirectory() as folder, served(build(Path(folder, "in.mrc"), records)) as port:
            requests = requests_for(port)
            for name, paths in requests.items():
                p95, failed = load(name, port, paths, arguments.seconds)
                slowest[name].append(p95)
                errors += failed
            for _ in range(2):
                threading.Thread(target=occupy, args=(port,), daemon=True).start()
            errors += load("page, beside two long queries", port, requests["page"], arguments.seconds)[1]
    growth = {name: large / small for name, (small, large) in slowest.items()}
    for name, ratio in growth.items():
        print(f"p95 of a {name}: {ratio:.2f} times that with {SMALL:,} records (target: at most {MOST_GROWTH})")
    return int(errors > 0 or max(growth.values()) > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
