"""What each record adds to the counts of a run, so that the totals can be moved by the difference."""

import sqlite3
from collections import Counter
from collections.abc import Iterable

import msgspec

from ...model import Account

Term = tuple[str, str, str]  # what is counted, and one or two keys within that
Share = dict[Term, int]

_SCHEMA = """
CREATE TABLE IF NOT EXISTS cache.terms (id INTEGER PRIMARY KEY, name, key, detail, total);
CREATE TABLE IF NOT EXISTS cache.shares (pass, n, counts, PRIMARY KEY (pass, n)) WITHOUT ROWID;
"""
_TALLIES = ("conventions", "uncovered", "withheld")
_encode, _decode = msgspec.msgpack.Encoder().encode, msgspec.msgpack.Decoder(dict[int, int]).decode


def account_share(account: Account) -> Share:
    share = {(name, key, ""): count for name in _TALLIES for key, count in getattr(account, name).items()}
    return share | {("reasons", key, reason): 1 for key, reasons in account.reasons.items() for reason in reasons}


class Shares:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        db.executescript(_SCHEMA)
        rows = db.execute("SELECT * FROM terms ORDER BY id").fetchall()
        self._ids: dict[Term, int] = {row[1:4]: row[0] for row in rows}
        self._totals: Counter[int] = Counter({row[0]: row[4] for row in rows})

    def set(self, which_pass: int, shares: Iterable[tuple[int, Share]]) -> None:
        """In place of what these records had in that pass."""
        db, ids = self._db, self._ids
        for n, share in shares:
            for (old,) in db.execute("SELECT counts FROM shares WHERE pass = ? AND n = ?", (which_pass, n)).fetchall():
                self._totals.subtract(_decode(old))
            counts = {ids.setdefault(term, len(ids)): count for term, count in share.items()}
            self._totals.update(counts)
            db.execute("REPLACE INTO shares VALUES (?,?,?)", (which_pass, n, _encode(counts)))

    def pairs(self, name: str) -> Counter[tuple[str, str]]:
        totals = self._totals
        return Counter({term[1:]: totals[id] for term, id in self._ids.items() if term[0] == name and totals[id]})

    def totals(self, name: str) -> Counter[str]:
        return Counter({key: total for (key, _), total in self.pairs(name).items()})

    def account(self) -> Account:
        account = Account()
        for name in _TALLIES:
            setattr(account, name, self.totals(name))
        for key, reason in sorted(self.pairs("reasons")):
            account.reasons.setdefault(key, []).append(reason)
        return account

    def save(self) -> None:
        rows = ((id, *term, self._totals[id]) for term, id in self._ids.items())
        self._db.executemany("REPLACE INTO terms VALUES (?,?,?,?,?)", rows)
