"""The file as it is served at one time, and the change from one edition to the next without a pause."""

import sqlite3
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..errors import Error, OutputError, StoreError
from ..mapping import Mapping
from ..model import Text
from .apart import Task
from .documents import Documents
from .downloads import Downloads
from .graph import Graph, Source
from .paths import Paths
from .search.keeping import index_path, is_being_written, is_intact, update_index
from .search.lookup import Index, UnusableIndex
from .sparql.pool import Queries

_LOOK_EVERY, _RETRY_AFTER = 0.5, 60  # seconds
_GRACE = 3  # seconds for a push to go from its snapshot to the index
_SMALL = 64 << 20  # bytes. A larger index is first served, and then read through for damage


class Publication(NamedTuple):
    source: Source
    folder: Path  # of the store, where its indexes are kept
    outdated: Callable[[], bool]  # whether something newer has been published


# Opens the newest publication, which stays as it is until the stack is closed.
Opener = Callable[[ExitStack], Publication]
# Takes a message for whoever runs the site, and whether it is one of trouble.
Teller = Callable[[str, bool], None]
# Finds or makes the index of a publication, if need be in a temporary folder.
_Indexer = Callable[[Publication, Path], tuple[Path, Index]]


class Edition:
    def __init__(self, opener: Opener, mapping: Mapping, indexer: _Indexer, tell: Teller) -> None:
        with ExitStack() as stack:
            publication = opener(stack)
            self.source, self.outdated = publication.source, publication.outdated
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="unimarc2rdf-")))
            self._index_path, self.index = indexer(publication, folder)
            stack.callback(self.index.close)
            self._as_opened, self._read_through = _signature(self._index_path), False
            self.index_failed = False  # in a request
            scheme = self.index.scheme
            self.graph = Graph(self.source, mapping.prefixes)
            self.documents = Documents(self.graph, self.index, mapping, folder)
            self.queries = stack.enter_context(closing(Queries(self.source)))
            self.downloads = Downloads(self.source, scheme, mapping, folder, lambda news: tell(news, True))
            stack.callback(self.downloads.close)
            self.paths = Paths(scheme)
            taken = any(self.index.at(one) or one == self.paths.scheme_place for one in self.paths.tool_places())
            if taken or self.index.has_places_in(self.paths.rest_place()):
                self.paths.give_way()
            labels = self.graph.values(scheme, "skos:prefLabel")
            self.titles: list[Text] = [one for one in labels if isinstance(one, tuple)] or [(scheme, "")]
            self.users = 1  # being the current edition counts as one
            self.close = stack.pop_all().close

    def has_lost_its_index(self) -> bool:
        if _signature(self._index_path) != self._as_opened:
            return True
        if self.index_failed or not self._read_through:
            if not is_intact(self._index_path):
                return True
            self.index_failed, self._read_through = False, True
        return False


def _signature(path: Path) -> tuple[int, ...]:
    with suppress(OSError):
        status = path.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns
    return ()


class Editions:
    """Follows a store. An old edition is closed when the last request that began with it has been answered."""

    def __init__(self, opener: Opener, mapping: Mapping, language: str, tell: Teller) -> None:
        self._language, self._tell = language, tell
        self._next = partial(Edition, opener, mapping, self._index, tell)
        self._lock = threading.Lock()
        self._stopping = threading.Event()
        self._serving = False
        self.current = self._next()
        self._serving = True
        self._follower = threading.Thread(target=self._follow, daemon=True)
        self._follower.start()

    @contextmanager
    def held(self) -> Iterator[Edition]:
        with self._lock:
            edition = self.current
            edition.users += 1
        try:
            yield edition
        finally:
            self._release(edition)

    def close(self) -> None:
        self._stopping.set()
        self._follower.join()
        self.current.close()

    def _release(self, edition: Edition) -> None:
        with self._lock:
            edition.users -= 1
            last = not edition.users
        if last:
            edition.close()

    def _follow(self) -> None:
        while not self._stopping.wait(_LOOK_EVERY):
            try:
                if self.current.outdated():
                    self._change_over()
                    self._tell("The store has changed, and the site now shows it.", False)
                elif self.current.has_lost_its_index():
                    self._change_over()
                    self._tell("The search index was damaged or removed, and has been mended.", True)
            except (Error, OSError, sqlite3.Error) as error:
                if not self._stopping.is_set():
                    self._tell(f"The site stays as it was, and tries again in a minute. {error}", True)
                self._stopping.wait(_RETRY_AFTER)

    def _change_over(self) -> None:
        new = self._next()
        with self._lock:
            old, self.current = self.current, new
        self._release(old)

    def _index(self, publication: Publication, temporary: Path) -> tuple[Path, Index]:
        source, folder = publication.source, publication.folder
        snapshot = Path(source.folder)
        path = index_path(folder, snapshot.name, source.graph)
        self._await_push(folder, path)
        with suppress(UnusableIndex, OSError):
            if (not self._serving and path.stat().st_size > _SMALL) or is_intact(path):
                return path, Index(path, source.graph)
        self._tell("Indexing…", False)
        try:
            self._do(partial(update_index, folder, snapshot, source.graph, language=self._language))
        except OutputError as error:
            self._tell(f"{error} Until then, it is made in TMPDIR at each start.", True)
            self._do(partial(update_index, temporary, snapshot, source.graph, language=self._language))
            path = index_path(temporary, snapshot.name, source.graph)
        try:
            return path, Index(path, source.graph)
        except UnusableIndex:
            if path.exists():
                raise StoreError(f"Cannot read {path}. If unimarc2rdf was upgraded, start the site again.") from None
            message = f"The graph {source.graph} holds no authority file. Fill it with `unimarc2rdf push`."
            raise StoreError(message) from None

    def _await_push(self, folder: Path, path: Path) -> None:
        """A push makes the index just after the snapshot, and does it quicker than the site could."""
        until, told = time.monotonic() + _GRACE * self._serving, self._serving
        while not path.exists() and ((busy := is_being_written(folder)) or time.monotonic() < until):
            if busy and not told:
                self._tell("Waiting for the search index, which another process is making…", False)
                told = True
            self._pause()

    def _do(self, work: Callable[[], None]) -> None:
        if not self._serving:
            return work()
        task = Task(work)
        try:
            while not task.has_ended():
                self._pause()
        finally:
            task.end()
        if task.error:
            raise task.error

    def _pause(self) -> None:
        if self._stopping.wait(0.1):
            raise StoreError("The site is closing.")
