"""The tables of the index. Each is a class whose fields are its columns, so a column is declared once.

`n` counts the records of the run from 1, in order, and `i` the tracings of a record. A `name` is as in addresses.py.
"""

import sqlite3
from collections.abc import Sequence
from typing import Any, ClassVar, TypeVar

import msgspec
from msgspec import Struct, structs

from ..model import Relation, Role, State, Way

T = TypeVar("T")


class Row(Struct, array_like=True, gc=False):
    table: ClassVar[str]
    primary: ClassVar[str] = ""  # the columns of its key
    integers: ClassVar[str] = ""  # the columns that have a type
    later: ClassVar[str] = ""  # the further columns, which SQL fills in
    # The columns in which NULL is given as 0. SQLite's module takes ten times as long over None, and over a bool.
    nullable: ClassVar[str] = ""

    @classmethod
    def create(cls, db: sqlite3.Connection, schema: str = "main") -> None:
        names = (*cls.__struct_fields__, *cls.later.split())
        columns = [f"{name} INTEGER" if name in cls.integers.split() else name for name in names]
        columns += [f"PRIMARY KEY ({cls.primary})"] if cls.primary else []
        kind = " WITHOUT ROWID" if "," in cls.primary else ""
        db.execute(f"CREATE TABLE IF NOT EXISTS {schema}.{cls.table} ({', '.join(columns)}){kind}")

    @classmethod
    def insert(cls, db: sqlite3.Connection, rows: Sequence["Row"], schema: str = "main") -> None:
        names = cls.__struct_fields__
        places = ["nullif(?, 0)" if name in cls.nullable.split() else "?" for name in names]
        statement = f"INSERT INTO {schema}.{cls.table} ({', '.join(names)}) VALUES ({', '.join(places)})"
        db.executemany(statement, map(structs.astuple, rows))


class Travelling(Struct):
    """Holds many rows, and goes between processes as MessagePack, which is several times as fast as their pickles."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _arrived, (msgspec.msgpack.encode(self), type(self))


def _arrived(data: bytes, shape: type[T]) -> T:
    return msgspec.msgpack.decode(data, type=shape)


class RecordRow(Row):
    table, primary, integers = "records", "n", "n"
    n: int
    name: str
    source: int  # its file
    state: State
    kind: str
    grp: str  # the group of its kind
    type: str
    created: str
    modified: str
    heading: str
    language: str
    system: str
    named: int


class HeadingRow(Row):
    table = "headings"
    key: str
    type: str
    n: int


class NumberRow(Row):
    # Without the type, SQLite would read the whole table to compare this `n` with that of `records`.
    table, primary, integers = "numbers", "n, name", "n"
    n: int
    name: str
    source: int
    rank: int
    cancelled: int


class LinkRow(Row):
    table, primary, nullable = "links", "n, i", "number abroad fits key spare"
    later = "target way fault"  # a target is the n of a record, or a placeholder's name
    n: int
    i: int
    role: Role
    relation: Relation
    grp: str
    number: str | int  # the target's 001, if the tracing gives one
    abroad: str | int  # its number at an agency
    fits: str | int  # for a bare number, the agencies that it could belong to
    type: str
    key: str | int  # its heading, if it may be looked for by that
    spare: str | int  # the name of the placeholder, should nothing be found
    worded: int  # whether the tracing has text
    implied: int


TABLES: tuple[type[Row], ...] = (RecordRow, HeadingRow, NumberRow, LinkRow)


class Found(Struct, array_like=True, gc=False):
    """What became of a LinkRow."""

    n: int
    i: int
    name: str | None  # of the target
    way: Way
    kind: str | None  # of the target, if it is in the input
    state: State | None
    relation: Relation
    fault: str | None
    heading: str  # of the target, where `Link` wants it
    describes: int  # whether it gives the placeholder its label


class Replacing(Struct, array_like=True, gc=False):
    """A record that replaces another in an odd way."""

    n: int
    fault: str
    earlier: int
    heading: str  # of the earlier one
