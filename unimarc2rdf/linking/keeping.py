"""The rows of one file, and what the index said of each record, kept in another database for a later run."""

import sqlite3
from collections.abc import Mapping

from .columns import TABLES
from .rows import Rows


def insert(db: sqlite3.Connection, rows: Rows, schema: str) -> None:
    for row in TABLES:
        row.insert(db, getattr(rows, row.table), schema)


class Kept:
    """`schema` is attached to the index's database. `contexts` are the queries that make a `Context`."""

    def __init__(self, db: sqlite3.Connection, schema: str, contexts: Mapping[str, str]) -> None:
        self._db, self._schema, self._contexts = db, schema, contexts
        for table in TABLES:
            table.create(db, schema)

    def remove(self, numbers: str) -> None:
        """The rows of the records whose `n` is in this table."""
        for row in TABLES:
            # The plus lets a column without a type be searched by its key.
            self._db.execute(f"DELETE FROM {self._schema}.{row.table} WHERE n IN (SELECT +n FROM {numbers})")

    def add(self, rows: Rows) -> None:
        insert(self._db, rows, self._schema)

    def restore(self) -> None:
        """Copy all the rows into the index."""
        for row in TABLES:
            self._db.execute(f"INSERT INTO main.{row.table} SELECT * FROM {self._schema}.{row.table}")

    def compare_contexts(self, numbers: str) -> None:
        """After the linking: add to this table the `n` of each record whose context differs from the one kept."""
        db, everything = self._db, {"first": 0, "last": 1 << 62, "source": 0}
        for name, query in self._contexts.items():
            width = len(db.execute(f"{query} LIMIT 0", everything).description)
            columns, old, new = [f"c{at}" for at in range(width)], f"{self._schema}.said_{name}", f"saying_{name}"
            for table in (old, new):
                db.execute(f"CREATE TABLE IF NOT EXISTS {table} (n INTEGER PRIMARY KEY, said)")
            db.execute(
                f"WITH rows ({', '.join(columns)}) AS ({query}) INSERT INTO {new}"
                f" SELECT c0, group_concat(json_array({', '.join(columns[1:])})) FROM rows GROUP BY c0",
                everything,
            )
            db.execute(
                f"INSERT OR IGNORE INTO {numbers} SELECT n FROM {new} a LEFT JOIN {old} b USING (n)"
                f" WHERE a.said IS NOT b.said UNION ALL SELECT n FROM {old} WHERE n NOT IN (SELECT n FROM {new})"
            )
            db.execute(f"DELETE FROM {old} WHERE n IN {numbers}")
            db.execute(f"INSERT INTO {old} SELECT * FROM {new} WHERE n IN {numbers}")
