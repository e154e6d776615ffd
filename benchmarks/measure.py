"""Times a whole process, and notes its peak memory and the temporary files that it holds."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

PROGRAM = str(Path(sys.executable).with_name("unimarc2rdf"))
# An installed program starts from compiled files, so they must be allowed.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


class Measure(NamedTuple):
    seconds: float
    cpu: float  # of the process and its workers
    memory: float  # MB, in the largest of them
    disk: float  # MB of temporary files; 0 where the system does not tell


def once(*command: object) -> Measure:
    peak, ended = [0], threading.Event()

    def watch(pid: int) -> None:
        while not ended.wait(0.25):
            with suppress(OSError):
                files = {(status := path.stat()).st_ino: status for path in Path(f"/proc/{pid}/fd").iterdir()}
                peak[0] = max(peak[0], sum(file.st_size for file in files.values() if not file.st_nlink))

    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=errors, env=ENVIRONMENT)
        threading.Thread(target=watch, args=(process.pid,)).start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        ended.set()
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{command} failed:\n{errors.read().decode()[-2000:]}")
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return Measure(seconds, usage.ru_utime + usage.ru_stime, kilobytes / 1024, peak[0] / 2**20)


def in_turns(rounds: int, *commands: list[object]) -> list[Measure]:
    """The median run of each command. They take turns, so that a change in the machine's load hits all alike."""
    runs = [[once(*command) for command in commands] for _ in range(rounds)]
    return [sorted(own)[rounds // 2] for own in zip(*runs, strict=True)]
