"""Long work in a process of its own, since in a thread it would take the interpreter from the pages."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from multiprocessing.connection import Connection

from ..errors import Error, OutputError

# A forked process would inherit the server's threads and sockets in any state.
PROCESSES = multiprocessing.get_context("spawn")


def stand_back() -> None:
    """Leave Ctrl-C to the server, and the processor to its pages."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(10)


class Task:
    def __init__(self, work: Callable[[], None]) -> None:
        self._connection, theirs = PROCESSES.Pipe()
        self._process = PROCESSES.Process(target=_run, args=(theirs, work), daemon=True)
        self._process.start()
        theirs.close()
        self.error: Error | None = None

    def has_ended(self) -> bool:
        """If so, `error` tells whether it failed."""
        if not self._connection.closed and self._connection.poll():
            with self._connection:
                try:
                    self.error = self._connection.recv()
                except (EOFError, OSError):
                    self.error = Error("Its process died, perhaps for lack of memory.")
        return self._connection.closed

    def end(self) -> None:
        self._process.kill()
        self._process.join()


def _run(connection: Connection, work: Callable[[], None]) -> None:
    stand_back()
    try:
        work()
    except Error as error:
        connection.send(error)
    except OSError as error:
        connection.send(OutputError(str(error)))
    else:
        connection.send(None)
