"""Worker processes on this machine.

Each has a pipe of its own, whose end tells either side that the other has died. The workers of
ProcessPoolExecutor share one, and it waits for ever if one of them is killed while it sends a result.
"""

import multiprocessing
import signal
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue

from ...errors import Error


class Processes:
    def __init__(self, size: int) -> None:
        self.size = size
        self._pipes: list[Connection] = []
        self._processes = []
        self._idle: SimpleQueue[Connection] = SimpleQueue()
        for _ in range(size):
            ours, theirs = multiprocessing.Pipe()
            self._pipes.append(ours)
            self._processes.append(multiprocessing.Process(target=_serve, args=(theirs, self._pipes), daemon=True))
            self._processes[-1].start()
            theirs.close()
            self._idle.put(ours)
        self._couriers = ThreadPoolExecutor(size)

    def submit(self, function: Callable[[bytes], bytes], task: bytes, /) -> Future[bytes]:
        return self._couriers.submit(self._carry, function, task)

    def _carry(self, function: Callable[[bytes], bytes], task: bytes) -> bytes:
        pipe = self._idle.get()
        try:
            pipe.send(function)
            pipe.send_bytes(task)
            return pipe.recv_bytes()
        finally:
            self._idle.put(pipe)

    def result(self, future: Future[bytes]) -> bytes:
        try:
            return future.result()
        except (EOFError, OSError) as error:
            raise Error("A worker process died, perhaps for lack of memory. Try again with fewer --jobs.") from error

    def close(self) -> None:
        for process in self._processes:
            process.kill()
        self._couriers.shutdown(cancel_futures=True)
        for process, pipe in zip(self._processes, self._pipes, strict=True):
            process.join()
            pipe.close()


def _serve(pipe: Connection, inherited: list[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the main process
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for end in inherited:
        end.close()
    with suppress(EOFError, OSError):
        while True:
            function = pipe.recv()
            pipe.send_bytes(function(pipe.recv_bytes()))
