"""The stored format of a mirror, and opening it for one writer or any number of readers."""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..errors import ConfigError, Error, InputError, OutputError
from ..settings.options import StrPath

VERSION = 1
DATABASE, LOCK = "mirror.sqlite", "lock"
INCOMING = "incoming"  # what a harvest has fetched so far
CACHE = "cache"  # for what readers derive from the records; erasing a record deletes it
PATIENCE = 60  # seconds to wait for the database

_APPLICATION = 0x75327266
_SCHEMA = f"""
BEGIN;
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {VERSION};
CREATE TABLE records (
    n INTEGER PRIMARY KEY AUTOINCREMENT,  -- its place for life, never given to another
    key TEXT NOT NULL UNIQUE,  -- the 001
    standing TEXT NOT NULL,  -- live; deleted, if the source said so; absent, if a complete source lacked it
    version TEXT NOT NULL,  -- the digits of 005
    item TEXT,  -- the service's name for it
    stamp TEXT NOT NULL,  -- the digits of the service's date for it
    sent BLOB,  -- the digest of the bytes that came last
    content BLOB,  -- the digest of what they said
    state INTEGER NOT NULL  -- the first state in which its body was as it is
);
CREATE INDEX records_by_bytes ON records (sent);
CREATE INDEX records_by_item ON records (item) WHERE item IS NOT NULL;
CREATE INDEX records_by_state ON records (state);
CREATE TABLE bodies (n INTEGER PRIMARY KEY, body BLOB NOT NULL);
CREATE TABLE removed (n INTEGER PRIMARY KEY, state INTEGER NOT NULL);
CREATE TABLE states (state INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
CREATE TABLE forgotten (digest BLOB PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE unplaced (item TEXT PRIMARY KEY, stamp TEXT NOT NULL) WITHOUT ROWID;  -- deletions without a known 001
CREATE TABLE notes (name TEXT PRIMARY KEY, value TEXT) WITHOUT ROWID;
COMMIT;
"""


def is_mirror(path: StrPath) -> bool:
    return os.path.isfile(os.path.join(path, DATABASE))


def note(db: sqlite3.Connection, name: str) -> str | None:
    row = db.execute("SELECT value FROM main.notes WHERE name = ?", (name,)).fetchone()
    return row[0] if row else None


def set_note(db: sqlite3.Connection, name: str, value: str | None) -> None:
    db.execute("REPLACE INTO main.notes VALUES (?, ?)", (name, value))


def last_state(db: sqlite3.Connection) -> tuple[int, str]:
    """The number and the name of the state that the records are in. It is 0 before the first record."""
    return db.execute("SELECT state, name FROM states ORDER BY state DESC LIMIT 1").fetchone() or (0, "")


def add_state(db: sqlite3.Connection) -> None:
    """Its name is random, so that a mirror that was made anew or restored is not taken for the one before."""
    db.execute("INSERT INTO states (name) VALUES (?)", (secrets.token_hex(16),))


@contextmanager
def for_reading(folder: Path) -> Iterator[sqlite3.Connection]:
    """One transaction, so all that is read is of one harvest, whatever a writer does meanwhile."""
    with _faults(folder, InputError, "read"), closing(_connect(folder / DATABASE)) as db:
        db.execute("PRAGMA query_only = ON")
        db.execute("BEGIN")
        if not _is_set_up(db, folder) or not last_state(db)[0]:
            raise InputError(f"The mirror {folder} has no records yet. Let `unimarc2rdf harvest` fill it.")
        yield db


@contextmanager
def for_writing(folder: Path) -> Iterator[sqlite3.Connection]:
    """Makes the mirror if there is none. The lock is the system's, so it goes even if the program is killed."""
    _prepare(folder)
    with _faults(folder, OutputError, "write"), closing(_connect(private_file(folder / LOCK), 0)) as lock:
        try:
            lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY:
                raise
            raise OutputError(f"Another harvest is writing to the mirror {folder}. Wait until it ends.") from None
        with closing(_connect(private_file(folder / DATABASE))) as db:
            if not _is_set_up(db, folder):
                db.executescript(f"PRAGMA page_size = 16384; PRAGMA journal_mode = WAL; {_SCHEMA}")
            db.executescript("PRAGMA synchronous = FULL; PRAGMA cache_size = -32000")
            yield db


def private_file(path: Path) -> Path:
    """SQLite would make it readable for all. It gives the files beside a database the rights of that."""
    if not path.exists():  # to open and close it would drop the locks that this process has on it
        path.touch(0o600)
    return path


def _prepare(folder: Path) -> None:
    try:
        if not is_mirror(folder) and folder.exists() and set(os.listdir(folder)) - {LOCK, "lost+found"}:
            raise ConfigError(f"{folder} is no mirror, and is not empty. Name a new folder.")
        folder.mkdir(0o700, parents=True, exist_ok=True)
        if folder.stat().st_mode & 0o077:
            folder.chmod(0o700)
    except OSError as error:
        raise OutputError(f"Cannot write the mirror {folder}: {error.strerror or error}.") from error


def _connect(path: Path, timeout: float | None = None) -> sqlite3.Connection:
    return sqlite3.connect(
        path, PATIENCE if timeout is None else timeout, isolation_level=None, check_same_thread=False
    )


def _is_set_up(db: sqlite3.Connection, folder: Path) -> bool:
    application, version = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version"))
    if not db.execute("SELECT 1 FROM sqlite_master").fetchone():
        return False
    if application != _APPLICATION:
        raise InputError(f"{folder / DATABASE} is the database of another program.")
    if version != VERSION:
        raise InputError(f"The mirror {folder} has format {version}, not {VERSION}. Upgrade unimarc2rdf.")
    return True


@contextmanager
def _faults(folder: Path, kind: type[Error], verb: str) -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        if type(error) not in (sqlite3.DatabaseError, sqlite3.OperationalError):
            raise
        is_damaged = type(error) is sqlite3.DatabaseError
        remedy = (
            "Restore it from a backup." if is_damaged else "Check its owner, and the room on its disk and in TMPDIR."
        )
        raise kind(f"Cannot {verb} the mirror {folder}: {error}. {remedy}") from error
