"""Workers on a Dask cluster. Dask gives the task of a worker that dies to another."""

import hashlib
import logging
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from pathlib import Path
from typing import Any

from ...errors import ConfigError, Error

CONNECTING = 10  # seconds
WITHOUT_WORKERS = 60  # seconds that a cluster may have none, before the run gives up


def _fingerprint() -> str:
    """Of the program's source. Workers with another would give other triples for some of the records."""
    sources = sorted(Path(__file__).parents[2].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes().replace(b"\r\n", b"\n") for path in sources)).hexdigest()


_FINGERPRINT = _fingerprint()


def _checked(expected: str, function: Callable[[bytes], bytes], task: bytes) -> bytes:
    if expected != _FINGERPRINT:
        raise RuntimeError("a worker has another version of unimarc2rdf")
    return function(task)


class Cluster:
    def __init__(self, address: str, jobs: int | None) -> None:
        try:
            import distributed
        except ImportError as error:
            message = "--cluster needs Dask. In the folder of unimarc2rdf, run: pip install '.[cluster]'"
            raise ConfigError(message) from error
        self._address = address
        # Dask logs a traceback for what we report as an error.
        logging.getLogger("distributed").setLevel(logging.CRITICAL + 1)
        connect: Any = distributed.Client
        try:
            self._client = connect(address, timeout=CONNECTING, set_as_default=False)
        except (OSError, ValueError) as error:
            raise ConfigError(f"No Dask scheduler answers at {address}: {error}") from error
        self._executor = self._client.get_executor(pure=False)
        self.size: int = jobs or max(sum(self._client.nthreads().values()), 2)

    def submit(self, function: Callable[[bytes], bytes], task: bytes, /) -> Future[bytes]:
        try:
            future: Future[bytes] = self._executor.submit(_checked, _FINGERPRINT, function, task)
        except Exception as error:
            raise self._failure(error) from error
        return future

    def result(self, future: Future[bytes]) -> bytes:
        """Only the cluster's faults are raised here: those of a task come back inside its result."""
        try:
            staffed = time.monotonic()
            while wait([future], timeout=1).not_done:
                if self._client.status != "running":
                    raise ConnectionError("the scheduler is gone")
                if self._client.nthreads():
                    staffed = time.monotonic()
                elif time.monotonic() - staffed > WITHOUT_WORKERS:
                    raise ConnectionError(f"it has had no worker for {WITHOUT_WORKERS} seconds")
            return future.result()
        except Exception as error:
            raise self._failure(error) from error

    def _failure(self, error: Exception) -> Error:
        reason = (str(error).strip().splitlines() or [type(error).__name__])[0]
        advice = "The scheduler and its workers must be running, with this version of unimarc2rdf and of Python."
        return Error(f"The cluster at {self._address} failed: {reason.rstrip('.')}. {advice}")

    def close(self) -> None:
        self._client.close()
