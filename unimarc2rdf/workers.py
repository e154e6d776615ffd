"""Runs the tasks of a pass, here or in other processes, and hands back their results in order."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from typing import Any, TypeVar

from .errors import Error

R = TypeVar("R")

# Up to here, starting workers would take longer than the work.
SMALL_RUN = 2000


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """Starts no process until the run has proved large, and none at all for one job."""

    def __init__(self, jobs: int | None) -> None:
        self._jobs = jobs or min(available_cores(), 8)  # beyond that, the one process that indexes is the limit
        self._executor: Executor | None = None
        self._records = 0

    def close(self) -> None:
        if self._executor:
            self._executor.shutdown(cancel_futures=True)

    def map(self, function: Callable[..., R], tasks: Iterable[tuple[int, tuple[Any, ...]]]) -> Iterator[R]:
        """Each task is its number of records and its arguments. Few are under way at a time, to bound the memory."""
        under_way: deque[Future[R]] = deque()
        try:
            for records, arguments in tasks:
                self._records += records
                if not self._executor and self._jobs > 1 and self._records > SMALL_RUN and not self._settled:
                    self._executor = _local_processes(self._jobs)
                if not self._executor:
                    yield function(*arguments)
                    continue
                under_way.append(self._executor.submit(function, *arguments))
                if len(under_way) > 2 * self._jobs:
                    yield under_way.popleft().result()
            while under_way:
                yield under_way.popleft().result()
        except BrokenExecutor as error:
            raise Error("A worker process died, perhaps for lack of memory. Try again with --jobs 1.") from error
        self._settled = True

    _settled = False  # a run that was small in its first pass stays in one process


def _local_processes(jobs: int) -> Executor:
    from concurrent.futures import ProcessPoolExecutor

    return ProcessPoolExecutor(jobs, initializer=_follow_parent)


def _follow_parent() -> None:
    """A worker leaves Ctrl-C to the main process, and ends with it even if that is killed."""
    import multiprocessing
    import signal
    import threading
    import time

    def watch(parent: int) -> None:
        while os.getppid() == parent and (process := multiprocessing.parent_process()) and process.is_alive():
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=watch, args=(os.getppid(),), daemon=True).start()
