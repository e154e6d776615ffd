"""An Oxigraph store in a folder, which one push writes while any number of programs read.

RocksDB has one writer, and cannot be read safely while it is written. So a push that changed something ends by
taking a snapshot, which shares the store's files by hard links and never changes, and readers open that:

    with open_snapshot(folder) as snapshot:
        snapshot.store.query("ASK { ?s ?p ?o }", default_graph=[NamedNode(graph) for graph in snapshot.graphs])
        if snapshot.outdated():
            ...  # open the next one, then close this one

docs/push.md describes the folder.
"""

import shutil
import sqlite3
import uuid
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Self

import msgspec
import pyoxigraph

from ..errors import StoreError
from ..output.files import StrPath, whole_file
from .base import Insert, Operation
from .whole.epochs import epoch_of, note_epoch

FOLDER_FORMAT = 1
_POINTER, _SNAPSHOTS, _READERS = "unimarc2rdf.json", "snapshots", "readers.lock"
_BULK = 1 << 20  # bytes of triples from which it pays to write whole files of the database


class _Pointer(msgspec.Struct):
    format: int
    snapshot: str = ""  # "" until the first push is done
    graphs: dict[str, str] = {}  # each published graph, and the address of its scheme
    behind: bool = False  # the store has been written to since the snapshot


def _read_pointer(folder: Path) -> _Pointer | None:
    try:
        data = (folder / _POINTER).read_bytes()
        if (found := msgspec.json.decode(data)["format"]) != FOLDER_FORMAT:
            raise StoreError(f"The store {folder} has format {found}, not {FOLDER_FORMAT}. Upgrade unimarc2rdf.")
        return msgspec.json.decode(data, type=_Pointer)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, msgspec.DecodeError, KeyError, TypeError) as error:
        raise StoreError(f"Cannot read {folder / _POINTER}: {error}. Push into a new folder.") from error


class Snapshot:
    """The store as the last finished push left it. No push removes it while it is open."""

    def __init__(self, folder: Path, pointer: _Pointer) -> None:
        self.folder, self.name = folder, pointer.snapshot
        self.graphs = pointer.graphs  # by address, each with its scheme; the store also holds their digests
        self.path = folder / _SNAPSHOTS / self.name  # other processes may open it read-only while this is open
        # SQLite's locks can be shared, work on every system, and end with their process.
        self._lock = sqlite3.connect(f"{(self.path / _READERS).as_uri()}?mode=ro", uri=True, check_same_thread=False)
        try:
            self._lock.executescript("BEGIN; SELECT count(*) FROM sqlite_master")
            self.store = pyoxigraph.Store.read_only(str(self.path))
        except BaseException:
            self._lock.close()
            raise

    def outdated(self) -> bool:
        """Whether a later push has changed the store. It reads one small file."""
        pointer = _read_pointer(self.folder)
        return pointer is not None and pointer.snapshot not in ("", self.name)

    def close(self) -> None:
        vars(self).pop("store", None)  # it closes with its last reference
        self._lock.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


def open_snapshot(folder: StrPath) -> Snapshot:
    """Open what `push --store` has published in a folder. It is safe during a push, and needs no right to write."""
    path, tried = Path(folder).absolute(), None
    while (pointer := _read_pointer(path)) and pointer.snapshot:
        try:
            return Snapshot(path, pointer)
        except (OSError, RuntimeError, sqlite3.Error) as error:
            if pointer.snapshot == tried:  # else a push may have replaced it this moment
                raise StoreError(f"Cannot open the store {folder}: {error}. Push into it again.") from error
            tried = pointer.snapshot
    raise StoreError(f"{folder} holds no finished push. Fill it with: unimarc2rdf push FILE --store {folder}")


class EmbeddedStore:
    """The writer's side. With `read_only`, nothing is made or changed on disk."""

    batch_triples = 250_000
    batch_bytes = 48 << 20
    lanes = 1
    patience = 0.0
    shared = False  # RocksDB has a lock of its own

    def __init__(self, folder: StrPath, read_only: bool = False) -> None:
        self._folder = path = Path(folder)
        self.epoch, self._read_only = epoch_of(path), read_only
        with self._reporting():
            is_store = (path / "CURRENT").is_file()
            # A first push that was killed at once leaves only the folder of snapshots to tell by.
            if path.exists() and not (is_store or (path / _SNAPSHOTS).is_dir()) and any(path.iterdir()):
                raise StoreError(f"{path} is neither empty nor a store. Name a new folder.")
            _read_pointer(path)
            if read_only:
                self._store = pyoxigraph.Store.read_only(str(path)) if is_store else pyoxigraph.Store()
            else:
                (path / _SNAPSHOTS).mkdir(parents=True, exist_ok=True)
                self._store = pyoxigraph.Store(str(path))
        self._pointer = _read_pointer(path) or _Pointer(FOLDER_FORMAT)  # only now can no other push change it

    @property
    def graphs(self) -> dict[str, str]:
        """Those that readers see, each with its scheme."""
        return self._pointer.graphs

    @property
    def shown(self) -> str:
        """The name of the snapshot, if it has all that is in the store; else it is empty."""
        return "" if self._pointer.behind else self._pointer.snapshot

    def close(self) -> None:
        del self._store
        if not self._read_only:
            note_epoch(self._folder, self.epoch)

    def select(self, query: str, slow: bool = False) -> list[dict[str, str]]:
        with self._reporting():
            rows = self._store.query(query)
            assert isinstance(rows, pyoxigraph.QuerySolutions)
            names = [variable.value for variable in rows.variables]
            return [{name: term.value for name, term in zip(names, row, strict=True) if term} for row in rows]

    def update(self, operations: Sequence[Operation], slow: bool = False, deadline: float | None = None) -> None:
        if not self._pointer.behind:
            self._point(msgspec.structs.replace(self._pointer, behind=True))
        with self._reporting():
            for operation in operations:
                self._apply(operation)

    def _apply(self, operation: Operation) -> None:
        if isinstance(operation, Insert):
            load = self._store.bulk_load if len(operation.triples) > _BULK else self._store.load
            load(operation.triples, pyoxigraph.RdfFormat.N_TRIPLES, to_graph=pyoxigraph.NamedNode(operation.graph))
        else:
            self._store.update(operation)

    def publish(self, graph: str, scheme: str | None) -> None:
        """Let readers see what has been written, and remove the snapshots that nobody reads any more.

        Without a scheme, the graph is no longer published.
        """
        old, snapshots = self._pointer, self._folder / _SNAPSHOTS
        with self._reporting():
            if old.behind or old.graphs.get(graph) != scheme or not (snapshots / old.snapshot / _READERS).exists():
                name = uuid.uuid4().hex
                self._store.flush()
                self._store.backup(str(snapshots / name))
                (snapshots / name / _READERS).touch()
                graphs = {one: own for one, own in (old.graphs | {graph: scheme}).items() if own}
                self._point(_Pointer(FOLDER_FORMAT, name, graphs))
            for path in snapshots.iterdir():
                if path.name != self._pointer.snapshot:
                    _remove_unless_read(path)

    def _point(self, pointer: _Pointer) -> None:
        with whole_file(self._folder / _POINTER) as file:
            file.write(msgspec.json.format(msgspec.json.encode(pointer)) + b"\n")
        self._pointer = pointer

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except (OSError, RuntimeError, SyntaxError) as error:
            if "LOCK" in str(error):
                message = f"Another push or an Oxigraph server is writing to {self._folder}. Wait for it, or stop it."
                raise StoreError(message) from error
            raise StoreError(f"Cannot use the store {self._folder}: {error}") from error


def _remove_unless_read(snapshot: Path) -> None:
    if len(snapshot.stem) != 32 or snapshot.stem.strip("0123456789abcdef"):  # not ours
        return
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect(snapshot / _READERS, timeout=0)) as lock:
        lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        shutil.rmtree(snapshot, ignore_errors=True)
