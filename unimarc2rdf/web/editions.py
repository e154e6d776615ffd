"""The file as it is served at one time, and the change from one edition to the next without a pause."""

import signal
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from multiprocessing.connection import Connection
from pathlib import Path

from ..errors import Error, StoreError
from ..mapping import Mapping
from ..model import Text
from .documents import Documents
from .graph import Graph, Source
from .paths import Paths
from .search.building import build_index
from .search.lookup import Index
from .sparql.pool import PROCESSES, Queries

_LOOK_EVERY, _RETRY_AFTER = 1, 60  # seconds

# What to serve, and a way to ask whether something newer has been published.
Publication = tuple[Source, Callable[[], bool]]
# Opens the newest publication, which stays as it is until the stack is closed.
Opener = Callable[[ExitStack], Publication]
# Takes a message for whoever runs the site, and whether it is one of trouble.
Teller = Callable[[str, bool], None]
_Builder = Callable[[Path, Source, Mapping, str], None]


class Edition:
    def __init__(self, opener: Opener, mapping: Mapping, language: str, build: _Builder) -> None:
        with ExitStack() as stack:
            self.source, self.outdated = opener(stack)
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="unimarc2rdf-")))
            build(folder / "index", self.source, mapping, language)
            self.index = Index(folder / "index")
            self.graph = Graph(self.source, mapping.prefixes)
            self.documents = Documents(self.graph, self.index, mapping, folder)
            self.queries = stack.enter_context(closing(Queries(self.source)))
            self.paths = Paths(self.index.scheme)
            if any(map(self.index.at, self.paths.tool_places())):
                self.paths.give_way()
            labels = self.graph.values(self.index.scheme, "skos:prefLabel")
            self.titles: list[Text] = [one for one in labels if isinstance(one, tuple)] or [(self.index.scheme, "")]
            self.users = 1  # being the current edition counts as one
            self.close = stack.pop_all().close


class Editions:
    """Follows a store. An old edition is closed when the last request that began with it has been answered."""

    def __init__(self, opener: Opener, mapping: Mapping, language: str, tell: Teller) -> None:
        self._arguments, self._tell = (opener, mapping, language), tell
        self.current = Edition(*self._arguments, build_index)
        self._lock = threading.Lock()
        self._stopping = threading.Event()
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
                    new = Edition(*self._arguments, self._build_apart)
                    with self._lock:
                        old, self.current = self.current, new
                    self._release(old)
                    del old, new  # their files stay open for as long as anything refers to them
                    self._tell("The store has changed, and the site now shows it.", False)
            except (Error, OSError) as error:
                if not self._stopping.is_set():
                    self._tell(f"The site stays as it was, and tries again in a minute. {error}", True)
                self._stopping.wait(_RETRY_AFTER)

    def _build_apart(self, path: Path, source: Source, mapping: Mapping, language: str) -> None:
        """In a thread, the work would take the interpreter from the pages."""
        ours, theirs = PROCESSES.Pipe()
        process = PROCESSES.Process(target=_build, args=(theirs, path, source, mapping, language), daemon=True)
        process.start()
        theirs.close()
        with ours:
            while not ours.poll(0.2):
                if self._stopping.is_set():
                    process.kill()
            process.join()
            try:
                error = ours.recv()
            except EOFError:
                error = StoreError("The process that makes the search index died, perhaps for lack of memory.")
        if error:
            raise error


def _build(connection: Connection, path: Path, source: Source, mapping: Mapping, language: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        build_index(path, source, mapping, language)
    except Error as error:
        connection.send(error)
    else:
        connection.send(None)
