"""Times `check` beside `convert`, each as a whole command: python benchmarks/check.py [RECORDS]

"namesakes" is the worst case of the rules for the whole file: every heading is the same, and is the variant of as
many other records. Each of its records has ten findings, so 100,000 records give a million.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from inputs import build

REPORTS = ("txt", "html", "json", "csv")


def namesakes(path: Path, records: int) -> Path:
    with open(path, "w", encoding="utf-8") as file:
        for n in range(1, records + 1):
            variant = "Martin" if n % 2 else "Dupin"
            file.write(f"001 {n}\n200 ##$a{'Durand' if n % 2 else 'Martin'}\n400 ##$a{variant}\n")
            file.write(f"500 ##$5a$3{max(n - 1, 1)}$aName {n}\n\n")
    return path


def timed(*arguments: object) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of processor time, and the megabytes of the largest process."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "unimarc2rdf", *map(str, arguments), "--language", "eng"]
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"Failed: {' '.join(command)}")
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(records: int) -> None:
    print(f"{records:,} records\n{'input':<10} {'output':<8} seconds  of convert's  processor  memory MB  output kB")
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("unimarc", "lcsh", "namesakes"):
            path = Path(folder, kind)
            source = namesakes(path, records) if kind == "namesakes" else build(path, records, kind)
            converting = 0.0
            for ending in ("ttl", *REPORTS):
                out = Path(folder, f"out.{ending}")
                seconds, processor, memory = timed("convert" if ending == "ttl" else "check", source, "-o", out)
                converting = converting or seconds
                figures = f"{seconds:7.1f} {seconds / converting:13.2f} {processor:10.1f} {memory:10.0f}"
                print(f"{kind:<10} {ending:<8} {figures} {out.stat().st_size / 1000:10,.0f}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000)
