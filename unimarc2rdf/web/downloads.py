"""The whole graph as compressed files. Each is written once, when it is first asked for, and sent while it grows."""

import asyncio
import gzip
from collections.abc import AsyncIterator, Callable
from functools import partial
from itertools import islice
from pathlib import Path

from msgspec import structs
from starlette.concurrency import run_in_threadpool

from ..errors import Error
from ..mapping import Mapping
from ..model import Statement
from ..rdf import Unit
from ..rdf.writers import writer
from .apart import Task
from .documents import in_order, renamed, with_prefix
from .graph import Graph, Source

_AT_ONCE = 200  # subjects, and statements of each


class Unfinished(Exception):
    """A file could not be written to its end."""


class Downloads:
    def __init__(
        self, source: Source, scheme: str, mapping: Mapping, folder: Path, warn: Callable[[str], None]
    ) -> None:
        self._write, self._folder, self._warn = partial(_write, source, scheme, mapping), folder, warn
        self._tasks: dict[str, Task] = {}
        self._starting = asyncio.Lock()
        self._closed = False

    def finished(self, syntax: str) -> Path | None:
        task = self._tasks.get(syntax)
        return self._path(syntax) if task and task.has_ended() and not task.error else None

    async def growing(self, syntax: str) -> AsyncIterator[bytes]:
        try:
            async with self._starting:
                task = self._tasks.get(syntax)
                if not task or (task.has_ended() and task.error):
                    task = await run_in_threadpool(self._start, syntax)
            with open(self._path(syntax), "rb") as file:
                while True:
                    ended = task.has_ended()
                    if task.error:
                        raise task.error
                    if block := await run_in_threadpool(file.read, 1 << 18):
                        yield block
                    elif ended:
                        return
                    else:
                        await asyncio.sleep(0.1)
        except (Error, OSError) as error:
            if not self._closed:
                self._warn(f"A download was cut short: its file cannot be written in {self._folder}. {error}")
            raise Unfinished from error

    def close(self) -> None:
        self._closed = True
        for task in list(self._tasks.values()):
            task.end()

    def _start(self, syntax: str) -> Task:
        path = self._path(syntax)
        path.unlink(missing_ok=True)
        path.touch()
        task = self._tasks[syntax] = Task(partial(self._write, syntax, path))
        return task

    def _path(self, syntax: str) -> Path:
        return self._folder / f"{syntax}.gz"


def _write(source: Source, scheme: str, mapping: Mapping, syntax: str, path: Path) -> None:
    prefixes = dict(mapping.prefixes)
    output = writer(syntax, structs.replace(mapping, prefixes=prefixes), scheme)

    def name(term: str) -> str:
        """The head is gone by the time that a term without a prefix turns up, so that one is written whole."""
        if syntax == "jsonld" or term.partition(":")[0] in prefixes:
            return term
        return f"<{term}>" if syntax == "turtle" else with_prefix(term, prefixes)

    def written(statements: list[Statement]) -> list[Statement]:
        return [renamed(one, name) for one in in_order(statements)]

    nodes, separator = Graph(source, mapping.prefixes).nodes(_AT_ONCE), ""
    with open(path, "r+b") as file, gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:
        packed.write(output.head().encode())
        while some := list(islice(nodes, _AT_ONCE)):
            units = [Unit("record", subject, [(subject, written(statements))]) for subject, statements in some]
            packed.write((separator + output.body(units)).encode())
            separator = output.separator
        packed.write(output.foot().encode())
