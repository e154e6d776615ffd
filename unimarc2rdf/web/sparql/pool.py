"""The worker processes that answer queries.

One that passes the time limit, or whose client has gone, is killed, and another takes its place.
"""

import asyncio
import os
import threading
import time

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect

from ..apart import PROCESSES
from ..graph import Source
from ..refusal import Refusal
from .worker import Answer, Query, work

_MOST_WAITING = 100


class _Worker:
    def __init__(self, source: Source) -> None:
        self.connection, theirs = PROCESSES.Pipe()
        self.process = PROCESSES.Process(target=work, args=(theirs, source), daemon=True)
        self.process.start()
        theirs.close()
        self._ready = False

    def ask(self, query: Query, gone: threading.Event) -> Answer | Refusal:
        if not self._ready:  # its start is not counted against the query
            self.connection.recv()
            self._ready = True
        self.connection.send(query)
        until = time.monotonic() + query.seconds
        while not self.connection.poll(min(0.1, query.seconds)):
            if gone.is_set():
                raise ClientDisconnect
            if time.monotonic() >= until:
                raise Refusal(503, "query-time", query.seconds)
        answer: Answer | Refusal = self.connection.recv()
        return answer

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


class Queries:
    """Starts no process before the first query."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._turns = asyncio.Semaphore(min(max((os.cpu_count() or 1) // 2, 2), 8))
        self._waiting = 0
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._lock = threading.Lock()
        self._closed = False

    async def answer(self, query: Query, gone: threading.Event) -> Answer:
        """`gone` is set when nobody waits for the answer any more."""
        if self._waiting >= _MOST_WAITING:
            raise Refusal(503, "query-busy")
        self._waiting += 1
        try:
            await asyncio.wait_for(self._turns.acquire(), query.seconds + 5)
        except TimeoutError:
            raise Refusal(503, "query-busy") from None
        finally:
            self._waiting -= 1
        try:
            return await run_in_threadpool(self._ask, query, gone)
        finally:
            self._turns.release()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._busy:
                worker.process.kill()
            while self._idle:
                self._idle.pop().end()

    def _ask(self, query: Query, gone: threading.Event) -> Answer:
        if gone.is_set():
            raise ClientDisconnect
        with self._lock:
            if self._closed:
                raise Refusal(503, "query-died")
            while self._idle and not self._idle[-1].process.is_alive():
                self._idle.pop().end()
            worker = self._idle.pop() if self._idle else _Worker(self._source)
            self._busy.add(worker)
        answer = None
        try:
            answer = worker.ask(query, gone)
        except (EOFError, OSError):
            raise Refusal(503, "query-died") from None
        finally:
            with self._lock:
                self._busy.remove(worker)
                if answer is None or self._closed:
                    worker.end()
                else:
                    self._idle.append(worker)
        if isinstance(answer, Refusal):
            raise answer
        return answer
