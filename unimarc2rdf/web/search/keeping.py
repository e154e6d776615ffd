"""The indexes in the folder of a store: one file for each graph of each snapshot, which never changes once it is there.

So a site reads its index without a lock or a right to write, and keeps it while the next one is made from a copy.
Nothing here needs the "serve" extra.
"""

import os
import shutil
import sqlite3
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import islice
from pathlib import Path

from ...errors import OutputError
from ...mapping import Mapping, load_mapping
from ...mapping.addresses import digest
from ..graph import Graph, Source
from .building import Builder
from .lookup import Index, UnusableIndex
from .tables import About, maker

_FOLDER, _LOCK = "search", "writer.lock"
# The checksum of all that follows SQLite's header stands in the header's field `application_id`.
_HEADER, _CHECKSUM_AT = 100, 68


def index_path(folder: Path, snapshot: str, graph: str) -> Path:
    return folder / _FOLDER / f"{snapshot}-{digest(graph, 16)}.sqlite"


def update_index(
    folder: Path, snapshot: Path, graph: str, *, since: str = "", changed: Iterable[str] = (), language: str = ""
) -> None:
    """See to it that the store in `folder` has the index of a graph as it is in `snapshot`, which must be held open.

    `since` names an earlier snapshot that differs from this one in nothing but the units of this graph whose addresses
    are in `changed`: added, changed or removed. Without it, or without a sound index of it, the index is built whole.
    `language` is the tag of the catalogue's language, if it is known.

    Raises OutputError if the index cannot be written, which does the store no harm.
    """
    path = index_path(folder, snapshot.name, graph)
    try:
        with _writing(folder):  # first of all, for that tells a site to wait
            mapping = load_mapping()  # never the user's, so that the index is the same whoever makes it
            published = Graph(Source(str(snapshot), graph), mapping.prefixes)
            for other in set(published.filled_graphs()) - {graph} if since else ():
                with suppress(OSError):  # most have none
                    os.link(index_path(folder, since, other), index_path(folder, snapshot.name, other))
            if (scheme := _scheme(published)) and not _sound(path, graph):
                earlier = _sound(index_path(folder, since, graph), graph) if since else None
                _write(path, published, mapping, About(maker(), graph, scheme, language), earlier, changed)
            _tidy(path.parent, snapshot.parent)
    except (OSError, RuntimeError, sqlite3.Error) as error:
        reason = getattr(error, "strerror", None) or error
        remedy = "It needs SQLite with FTS5, and room there and in the folder that TMPDIR names."
        raise OutputError(f"Cannot write the search index in {path.parent}: {reason}. {remedy}") from error


def is_being_written(folder: Path) -> bool:
    address = (folder / _FOLDER / _LOCK).absolute().as_uri() + "?mode=ro"
    try:
        with closing(sqlite3.connect(address, uri=True, timeout=0)) as lock:
            lock.execute("SELECT count(*) FROM sqlite_master")
    except sqlite3.Error as error:
        return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
    return False


def is_intact(path: Path) -> bool:
    """Whether a file is as it was written. This reads all of it."""
    try:
        with open(path, "rb") as file:
            return file.read(_HEADER)[_CHECKSUM_AT : _CHECKSUM_AT + 4] == _checksum(path)
    except OSError:
        return False


def _checksum(path: Path) -> bytes:
    total = 0
    with open(path, "rb") as file:
        file.seek(_HEADER)
        while block := file.read(1 << 20):
            total = zlib.crc32(block, total)
    return total.to_bytes(4)


def _sound(path: Path, graph: str) -> tuple[Path, About] | None:
    with suppress(UnusableIndex), closing(Index(path, graph)) as index:
        if is_intact(path):
            return path, index.about
    return None


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    """Wait for any other writer. SQLite's locks work on every system, and end with their process."""
    path = folder / _FOLDER / _LOCK
    path.parent.mkdir(exist_ok=True)
    if path.exists() and path.stat().st_size:  # damaged, for nothing is ever written to it
        path.unlink()
    with closing(sqlite3.connect(path, timeout=0.2)) as lock:
        while True:
            try:
                lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
                break
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise
        yield


def _scheme(graph: Graph) -> str:
    schemes = sorted(graph.instances("skos:ConceptScheme"))
    if len(schemes) < 2:
        return "".join(schemes)
    members = Counter(scheme for _, scheme in graph.pairs("skos:inScheme"))
    return max(schemes, key=members.__getitem__)


def _write(
    path: Path, graph: Graph, mapping: Mapping, about: About, earlier: tuple[Path, About] | None, changed: Iterable[str]
) -> None:
    if earlier and (earlier[1].scheme, earlier[1].language) == (about.scheme, about.language or earlier[1].language):
        # To begin anew is quicker than to change a quarter. A file that has doubled may have another main language.
        old = earlier[1]
        most = min(old.built_with // 4 + 10, 2 * old.built_with - sum(count for _, _, count in old.counts))
        addresses = list(islice(changed, max(most, 0) + 1))
        if len(addresses) <= most:
            with _whole_file(path, earlier[0]) as database:
                Builder(database, graph, mapping, old).update(addresses)
            return
    with _whole_file(path, None) as database:
        Builder(database, graph, mapping, about).build()


@contextmanager
def _whole_file(path: Path, original: Path | None) -> Iterator[sqlite3.Connection]:
    """It is not flushed to the disk: after a loss of power, the checksum tells."""
    part = path.with_suffix(".part")
    try:
        part.unlink(missing_ok=True)
        if original:
            shutil.copyfile(original, part)
        with closing(sqlite3.connect(part)) as database:
            database.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
            yield database
        with open(part, "r+b") as file:
            file.seek(_CHECKSUM_AT)
            file.write(_checksum(part))
        os.replace(part, path)
    finally:
        part.unlink(missing_ok=True)


def _tidy(indexes: Path, snapshots: Path) -> None:
    """An index goes when its snapshot has gone."""
    for path in (*indexes.glob("*.sqlite"), *indexes.glob("*.part")):
        if path.suffix == ".part" or not (snapshots / path.name.rpartition("-")[0]).is_dir():
            with suppress(OSError):
                path.unlink()
