"""A mirror as the input of other commands: its records as batches, and what changed since an earlier state."""

import os
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import msgspec

from .. import codec
from ..codec.charsets import Charset
from ..codec.forms.base import Piece
from ..codec.reading import BATCH_BYTES, BATCH_RECORDS
from ..codec.writing import to_line
from ..findings import Finding
from ..settings.options import StrPath
from .bodies import Stored, unpack
from .folder import DATABASE, for_reading, is_mirror, last_state


class Changes(NamedTuple):
    """The places of records, in order. One that was deleted has `changed`; `removed` are those that are erased."""

    changed: list[int]
    removed: list[int]


class Reader:
    """The mirror as one harvest left it. `state` names that, and is another whenever a record is.

    A record has a place, which it keeps for life, and which is the position of its piece in a batch. Records come
    in the order of their places, which is that of their first arrival.
    """

    def __init__(self, folder: Path, db: sqlite3.Connection) -> None:
        self._folder, self._db = folder, db
        self.name, self.state = str(folder), last_state(db)[1]

    def __len__(self) -> int:
        count: int = self._db.execute("SELECT count(*) FROM records").fetchone()[0]
        return count

    def places(self) -> Iterator[int]:
        return (n for (n,) in self._db.execute("SELECT n FROM records ORDER BY n"))

    def changes(self, since: str) -> Changes | None:
        """What differs from an earlier `state`. None if this mirror was never in that state."""
        known = self._db.execute("SELECT state FROM states WHERE name = ?", (since,)).fetchone()
        if not known:
            return None

        def places(table: str) -> list[int]:
            return sorted(n for (n,) in self._db.execute(f"SELECT n FROM {table} WHERE state > ?", known))

        return Changes(places("records"), places("removed"))

    def batches(self, places: Iterable[int] | None = None, source: int = 0) -> Iterator[codec.Batch]:
        """All records, or those at some places. Either way they are numbered from 1."""
        db, size = self._db, _size(self._folder)
        end = db.execute("SELECT max(n) FROM bodies").fetchone()[0]
        rows: Iterable[tuple[int, bytes]]
        if places is None:
            rows = db.execute("SELECT n, body FROM bodies ORDER BY n")
        else:
            rows = (row for n in places for row in db.execute("SELECT n, body FROM bodies WHERE n = ?", (n,)))
        first = 1
        for pieces in _grouped(rows):
            yield codec.Batch(self.name, source, first, size * pieces[-1][0] // end, Stored(), Charset(), pieces)
            first += len(pieces)


@contextmanager
def open_mirror(folder: StrPath) -> Iterator[Reader]:
    with for_reading(Path(folder)) as db:
        yield Reader(Path(folder), db)


def batches(paths: Sequence[StrPath], *, encoding: str | None = None) -> Iterator[codec.Batch | Finding]:
    """As `codec.batches`, where a mirror counts as one file."""
    sources = done = 0
    for are_mirrors, same in groupby(paths, is_mirror):
        for some in [[path] for path in same] if are_mirrors else [list(same)]:
            first, start = sources, done
            for batch in _whole(some[0]) if are_mirrors else codec.batches(some, encoding=encoding):
                if not isinstance(batch, Finding):
                    batch.source, batch.progress = first + batch.source, start + batch.progress
                    sources, done = batch.source + 1, batch.progress
                yield batch


def total_size(paths: Sequence[StrPath]) -> int | None:
    files = codec.total_size([path for path in paths if not is_mirror(path)])
    return None if files is None else files + sum(map(_size, filter(is_mirror, paths)))


def as_text(raw: bytes) -> bytes:
    """A rejected record of a mirror in the line form, which can be corrected and read again."""
    with suppress(msgspec.DecodeError, UnicodeDecodeError):
        return to_line(unpack(raw)) + b"\n"
    return raw


def _whole(folder: StrPath) -> Iterator[codec.Batch]:
    with open_mirror(folder) as reader:
        yield from reader.batches()


def _size(folder: StrPath) -> int:
    return os.path.getsize(os.path.join(folder, DATABASE))


def _grouped(rows: Iterable[tuple[int, bytes]]) -> Iterator[list[Piece]]:
    pieces: list[Piece] = []
    size = 0
    for place, body in rows:
        pieces.append((place, body, ""))
        size += len(body)
        if len(pieces) == BATCH_RECORDS or size >= BATCH_BYTES:
            yield pieces
            pieces, size = [], 0
    if pieces:
        yield pieces
