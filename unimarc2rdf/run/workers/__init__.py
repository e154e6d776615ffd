"""Runs the tasks of a pass here, in other processes or on a cluster, and hands back their results in order."""

import gc
import os
import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Future

R = TypeVar("R")

SMALL_RUN = 2000  # records; up to here, starting workers would take longer than the work
LARGE_INPUT = 8 << 20  # bytes; from here, that is known beforehand
MOST_JOBS = 8  # by default; beyond that, the one process that indexes cannot keep them busy


class Pool(Protocol):
    """An executor, and what it takes to wait for it without ever hanging."""

    size: int

    def submit(self, function: Callable[[bytes], bytes], task: bytes, /) -> "Future[bytes]": ...

    def result(self, future: "Future[bytes]") -> bytes: ...

    def close(self) -> None: ...


class Workers:
    """Starts no process until the run has proved large, and none at all for one job."""

    def __init__(self, jobs: int | None, cluster: str | None = None) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self._jobs = jobs or min(cores, MOST_JOBS)
        self._pool: Pool | None = None
        if cluster:
            from .cluster import Cluster

            self._pool = Cluster(cluster, jobs)

    def close(self) -> None:
        if self._pool:
            self._pool.close()

    def map(
        self, function: Callable[..., R], tasks: Iterable[tuple[int, tuple[Any, ...]]], size: int | None = None
    ) -> Iterator[R]:
        """Each task is its number of records and its arguments. Few are under way at a time, to bound the memory.

        `size` is that of the input in bytes, if it is known.
        """
        under_way: deque[Future[bytes]] = deque()
        seen = 0
        for records, arguments in tasks:
            seen += records
            if not self._pool and self._jobs > 1 and (seen > SMALL_RUN or (size or 0) > LARGE_INPUT):
                from .local import Processes

                self._pool = Processes(self._jobs)
            if not self._pool:
                yield function(*arguments)
                continue
            under_way.append(self._pool.submit(_perform, pickle.dumps((function, arguments))))
            if len(under_way) > 3 * self._pool.size:
                yield _outcome(self._pool.result(under_way.popleft()))
        while self._pool and under_way:
            yield _outcome(self._pool.result(under_way.popleft()))


def _perform(task: bytes) -> bytes:
    """In a worker. Tasks and outcomes travel as bytes, which no executor needs to look into."""
    gc.disable()  # a task makes many small objects and frees them all, so searching them for cycles is wasted
    try:
        function, arguments = pickle.loads(task)
        return pickle.dumps((function(*arguments), None))
    except Exception as error:
        import traceback

        error.add_note("In a worker:\n" + traceback.format_exc())
        return pickle.dumps((None, error))
    finally:
        gc.enable()


def _outcome(outcome: bytes) -> Any:
    value, error = pickle.loads(outcome)
    if error:
        raise error
    return value
