"""Erases records for good: from the mirror, from every file of its folder, and from all later harvests."""

import shutil
import sqlite3
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..errors import InputError, OutputError
from . import bodies, incoming
from .folder import CACHE, add_state, last_state
from .merging import remove


def forget(db: sqlite3.Connection, folder: Path, numbers: Iterable[str]) -> int:
    """How many were erased. Only the digest of a 001 stays. To name one again finishes what was interrupted."""
    erased, state = 0, last_state(db)[0] + 1
    db.execute("BEGIN")
    for number in numbers:
        key = bodies.key_of(number)
        row = db.execute("SELECT n FROM records WHERE key = ?", (key,)).fetchone()
        is_new = db.execute("INSERT OR IGNORE INTO forgotten VALUES (?)", (bodies.digest(key.encode()),)).rowcount
        if row:
            remove(db, row[0], state)
            erased += 1
        elif is_new:
            raise InputError(f"No record of the mirror {folder} has the 001 {number!r}. Nothing was erased.")
    if erased:
        add_state(db)
    incoming.discard(folder)
    db.commit()
    db.execute("VACUUM")  # earlier versions lie in the free parts of pages
    is_blocked = db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
    with suppress(FileNotFoundError):
        shutil.rmtree(folder / CACHE)
    if is_blocked:
        raise OutputError(
            f"Another command is reading the mirror {folder}, so the bytes of the record are still in its files. "
            "Run the same command again when that has ended."
        )
    return erased
