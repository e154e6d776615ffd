"""A cache on disk: a checksum, its key, and an SQLite database.

A run works on a copy, and a new file takes the place of the old one at a stroke. So it needs no lock, and whatever
happens to the file meanwhile does no harm.
"""

import hashlib
import os
import sqlite3
import sys
import tempfile
import time
import zlib
from contextlib import ExitStack, suppress
from importlib.metadata import version
from pathlib import Path
from typing import IO

from msgspec import structs

from ...settings.resources import MAPPINGS
from ..passes import Tools

# Libraries whose tables or behaviour show in the triples.
_LIBRARIES = ("unimarc2rdf", "langcodes", "msgspec", "pymarc", "python-stdnum", "regex")
_CHECKSUM = 4  # bytes
_UNUSED = {".cache": 30 * 86_400, ".part": 3600}  # seconds after which a file of another run goes


def cache_key(tools: Tools, *more: object) -> bytes:
    """Of all that decides a run but its records. The source is in it, since a version number need not move."""
    book, options = tools.dialects.book, structs.replace(tools.options, jobs=None, cluster=None)
    program = [sys.version, sqlite3.sqlite_version, *map(version, _LIBRARIES)]
    key = hashlib.sha256(ascii([program, book.conventions, book.files, book.always, book.told, options, more]).encode())
    for path in sorted([*Path(__file__).parents[2].rglob("*.py"), *MAPPINGS.rglob("*.toml")]):
        key.update(hashlib.sha256(path.read_bytes()).digest())
    return key.digest()


class CacheFile:
    """`name` tells the caches in one folder apart. The working copy goes with the stack."""

    def __init__(self, folder: Path, name: str, key: bytes, stack: ExitStack) -> None:
        self.path, self._key = folder / f"{hashlib.sha256(ascii(name).encode()).hexdigest()[:32]}.cache", key
        self._stack = stack
        self._copy: IO[bytes]

    def attach(self, db: sqlite3.Connection, stamp: str | None) -> bool:
        """Make the copy the schema `cache`. It is empty unless the file is sound, and has this key and stamp."""
        folder = Path(self._stack.enter_context(tempfile.TemporaryDirectory(prefix="unimarc2rdf-")))
        copy, is_sound = folder / "cache", False
        with suppress(OSError), open(self.path, "rb") as file:
            checksum, head = file.read(_CHECKSUM), self._head(stamp or "")
            if stamp and file.read(len(head)) == head:
                with open(copy, "wb") as target:
                    is_sound = _copied(file, target) == checksum
        if not is_sound:
            copy.write_bytes(b"")
        self._copy = self._stack.enter_context(open(copy, "rb"))  # noqa: SIM115
        db.commit()
        db.execute("ATTACH CAST(? AS TEXT) AS cache", (os.fsencode(copy),))
        db.executescript("PRAGMA cache.journal_mode = OFF; PRAGMA cache.synchronous = OFF")
        with suppress(OSError):  # without a name, it goes even if the program is killed
            copy.unlink()
            folder.rmdir()
        return is_sound

    def save(self, db: sqlite3.Connection, stamp: str) -> None:
        """Raises OSError. It is not flushed to the disk: after a loss of power, the checksum tells."""
        db.commit()
        self.path.parent.mkdir(0o700, exist_ok=True)
        self._tidy()
        descriptor, part = tempfile.mkstemp(".part", f"{self.path.stem}-", self.path.parent)
        try:
            with open(descriptor, "wb") as file:
                file.write(bytes(_CHECKSUM) + self._head(stamp))
                self._copy.seek(0)
                checksum = _copied(self._copy, file)
                file.seek(0)
                file.write(checksum)
            os.replace(part, self.path)
        finally:
            Path(part).unlink(missing_ok=True)

    def _head(self, stamp: str) -> bytes:
        return hashlib.sha256(self._key + ascii(stamp).encode()).digest()

    def _tidy(self) -> None:
        """Remove what a killed run has left, and the caches that no run has used for long."""
        for path in self.path.parent.iterdir():
            with suppress(OSError):
                if path.suffix in _UNUSED and path.stat().st_mtime < time.time() - _UNUSED[path.suffix]:
                    path.unlink()


def _copied(source: IO[bytes], target: IO[bytes]) -> bytes:
    """Copy the rest of a file, and give its checksum."""
    total = 0
    while block := source.read(1 << 18):
        total = zlib.crc32(block, total)
        target.write(block)
    target.flush()
    return total.to_bytes(_CHECKSUM)
