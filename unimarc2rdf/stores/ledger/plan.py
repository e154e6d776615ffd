"""What to write, so that the store has what the input gives."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

from ..parcels import Kind, State, decode_state
from .delivery import Delivery
from .roll import Named

# `step` orders the writing: what is linked to comes first, and a record that changed comes after those that only
# its change affects, so that the next push still sees the cause if this one is stopped. A placeholder without a
# state goes first of all, while the links that it is found by are there.
_PLAN = """
DROP TABLE IF EXISTS plan;
CREATE TABLE plan (address PRIMARY KEY, step, position, kind, was, state, id, targets, rewrite, edited);
INSERT INTO plan
    SELECT address, CASE WHEN p.kind = 'placeholder' THEN 0 WHEN p.kind = 'scheme' THEN 3
            WHEN s.source = p.source THEN 1 ELSE 2 END,
        p.rowid, p.kind, s.kind, p.state, p.id, p.targets,
        NOT coalesce(s.sound AND s.digest = p.digest, 0),
        p.kind = 'record' AND s.source IS NOT p.source
    FROM pieces p LEFT JOIN stored s USING (address)
    WHERE p.state IS NOT NULL AND NOT coalesce(s.sound AND s.id = p.id, 0);
INSERT INTO plan (address, step, position, was, rewrite, edited)
    SELECT address, iif(kind = 'record', 4, iif(id IS NULL, -1, 5)), 0, kind, 1, 0 FROM stored
    WHERE address NOT IN (SELECT address FROM pieces WHERE state IS NOT NULL);
"""

# Some things are decided for a file as a whole, so an unchanged record may come out otherwise in a part of it.
# It stays as it is, unless a link joins it to a record that did change.
_SPARE = """
DELETE FROM plan WHERE address IN (SELECT address FROM absent) OR was = 'scheme' AND kind IS NULL;
CREATE TABLE joins AS
    SELECT address, edited, value AS target FROM plan, json_each(plan.targets)
    UNION SELECT address, edited, value FROM plan JOIN found USING (address), json_each(found.targets);
DELETE FROM plan WHERE kind = 'record' AND NOT edited
    AND address IN (SELECT address FROM stored WHERE sound)
    AND key(address) NOT IN (SELECT target FROM joins WHERE edited)
    AND address NOT IN (SELECT address FROM joins WHERE target IN (SELECT key(address) FROM plan WHERE edited));
CREATE TABLE held (target PRIMARY KEY) WITHOUT ROWID;
INSERT OR IGNORE INTO held
    SELECT value FROM found, json_each(found.targets)
    WHERE EXISTS (SELECT 1 FROM plan WHERE coalesce(kind, was) = 'placeholder')
        AND address NOT IN (SELECT address FROM plan)
        AND NOT EXISTS (SELECT 1 FROM pieces p WHERE p.address = found.address AND p.state = found.state);
DELETE FROM plan WHERE was = 'placeholder' AND coalesce(kind, was) = 'placeholder'
    AND key(address) IN (SELECT target FROM held)
    AND (kind IS NULL OR address IN (SELECT address FROM stored WHERE sound));
DELETE FROM plan WHERE kind = 'placeholder' AND was IS NULL AND key(address) NOT IN (
    SELECT value FROM plan, json_each(plan.targets) UNION SELECT value FROM found, json_each(found.targets)
);
DROP TABLE joins;
DROP TABLE held;
"""

_REWRITE = """
INSERT INTO plan
    SELECT address, 1, p.rowid, p.kind, s.kind, p.state, p.id, p.targets, 1, 0
    FROM pieces p LEFT JOIN stored s USING (address) WHERE address = ? AND p.state IS NOT NULL
ON CONFLICT DO UPDATE SET rewrite = 1
"""

_CASES = {
    "added": "kind = 'record' AND was IS NOT 'record'",
    "changed": "kind = 'record' AND was = 'record' AND rewrite",
    "removed": "kind IS NOT 'record' AND was = 'record'",
}
_UNSENT = "plan WHERE NOT EXISTS (SELECT 1 FROM sent WHERE sent.address = plan.address AND sent.id = plan.id)"


@dataclass
class Changes:
    """What a push does to the records in the store. `kept` are those that the input lacks and that stay."""

    added: int = 0
    changed: int = 0
    unchanged: int = 0
    removed: int = 0
    kept: int = 0


class Change(NamedTuple):
    """What to do about one unit."""

    unit: State | None  # with every subject that it had or gets; None if its triples are right as they are
    stored: bool
    triples: bytes
    state: str | None  # None for a unit that goes
    outdated: list[str]  # the ids of its other states, and of its own if the store has garbled that

    @classmethod
    def new(cls, state: str, triples: bytes) -> Self:
        one = decode_state(state)
        return cls(State(one.address, one.kind, one.parts), False, triples, state, [])


class Plan:
    """A later plan for the same delivery takes the place of this one.

    `left_out` counts the records that are known to be unchanged, and are in neither the holdings nor the delivery.
    """

    def __init__(self, delivery: Delivery, keep_absent: bool, left_out: int = 0) -> None:
        self.delivery, self._holdings = delivery, delivery.roll.holdings
        self._db, self._count = self._holdings.db, self._holdings.count
        self._shared: set[str] = set()  # units whose subjects the graph has under another unit's name
        self._parts: set[str] = set()  # placeholders at a subject that a rewritten record had
        delivery.join_overlaps()
        self._db.executescript(_PLAN)
        absent = delivery.roll.count_absent()
        if keep_absent and absent:
            self._db.executescript(_SPARE)
        self._protect_parts()
        added, changed = (self._count(f"plan WHERE {_CASES[name]}") for name in ("added", "changed"))
        unchanged = left_out + self._count("pieces WHERE kind = 'record'") - added - changed
        self.counts = Changes(added, changed, unchanged, *((0, absent) if keep_absent else (absent, 0)))

    def __len__(self) -> int:
        return self._count(_UNSENT)

    def records(self) -> int:
        """How many the graph should have in the end."""
        return self.counts.added + self.counts.changed + self.counts.unchanged + self.counts.kept

    def examples(self, limit: int) -> dict[str, list[str]]:
        """The addresses of the first records that are added, changed and removed."""
        query = "SELECT address FROM plan WHERE {} ORDER BY position, address LIMIT ?"
        return {
            name: [row[0] for row in self._db.execute(query.format(case), (limit,))] for name, case in _CASES.items()
        }

    def changes(self) -> Iterator[Change]:
        query = f"SELECT address, coalesce(kind, was), state, id, rewrite FROM {_UNSENT} ORDER BY step, position"
        filed = "SELECT id, garbled FROM found WHERE address = ?1 UNION ALL SELECT id, 0 FROM sent WHERE address = ?1"
        for address, kind, state, id, rewrite in self._db.execute(query):
            found = self._db.execute(filed, (address,)).fetchall()
            outdated = [old for old, garbled in found if old and (old != id or garbled)]
            if rewrite:
                stored = bool(found) or address in self._shared
                yield Change(self._unit(address, kind, state), stored, self.delivery.text(address), state, outdated)
            else:
                yield Change(None, True, b"", state, outdated)

    def rewritten(self) -> Iterator[State]:
        """The units whose triples are written or removed, each with every subject that it had or gets."""
        rows = self._db.execute("SELECT address, coalesce(kind, was), state FROM plan WHERE rewrite")
        return (self._unit(*row) for row in rows)

    def subjects(self) -> Iterator[str]:
        """Those of the rewritten units, each once."""
        return (subject for unit in self.rewritten() if unit.address not in self._parts for subject in unit.subjects)

    def untouched(self) -> Iterator[bytes]:
        """The triples of each other unit of the input."""
        query = "SELECT address FROM pieces p LEFT JOIN plan USING (address) WHERE p.state NOTNULL AND rewrite IS NOT 1"
        return (self.delivery.text(address) for (address,) in self._db.execute(query + " ORDER BY p.rowid"))

    def everything(self) -> Iterator[Change]:
        """The changes that fill an empty graph."""
        for address, state in self._db.execute("SELECT address, state FROM pieces WHERE state NOTNULL ORDER BY rowid"):
            yield Change.new(state, self.delivery.text(address))

    def count_units(self) -> int:
        return self._count("pieces WHERE state IS NOT NULL")

    def due(self) -> Iterator[str]:
        """The key of each new or edited record, and after a colon how the id of its stored state begins."""
        query = (
            "SELECT key(address) || iif(was = 'record', coalesce(':' || substr(stored.id, 1, 8), ''), '')"
            " FROM plan LEFT JOIN stored USING (address) WHERE edited"
        )
        return (entry for (entry,) in self._db.execute(query))

    def half_written(self) -> tuple[int, int]:
        """How many records, and how many other units, a push was stopped in that this plan does not put right."""
        left = "stored WHERE NOT sound AND address NOT IN (SELECT address FROM plan) AND kind {} 'record'"
        return self._count(left.format("=")), self._count(left.format("!="))

    def notes(self) -> list[str]:
        """The subjects of the notes that stopped pushes have left."""
        return [subject for (subject,) in self._db.execute("SELECT DISTINCT subject FROM notes")]

    def dated_edits(self) -> Iterator[tuple[Named, State]]:
        """Each edited record that has a date and follows no newer one in the input, with its stored state."""
        query = (
            "SELECT address, n, named.id, changed, found.state, max(found.id) FROM plan JOIN named USING (address)"
            " JOIN found USING (address) WHERE edited AND changed != '' AND changed = newest AND found.id NOTNULL"
            " GROUP BY address ORDER BY n"
        )
        return ((Named(*named), decode_state(state)) for *named, state, _ in self._db.execute(query))

    def _unit(self, address: str, kind: Kind, state: str | None) -> State:
        states = [*([decode_state(state)] if state else []), *self._holdings.states(address)]
        return State(address, kind, list(dict.fromkeys(part for one in states for part in one.parts)))

    def _protect_parts(self) -> None:
        """A placeholder may stand at a subject that a record has, had or gets, such as its entity."""
        db, owner = self._db, self.delivery.owner
        query = (
            "SELECT address, 1 FROM pieces WHERE kind = 'placeholder' AND state NOTNULL"
            " UNION ALL SELECT address, 0 FROM plan WHERE kind IS NULL AND was = 'placeholder'"
        )
        cases = [
            (address, stays, new, old)
            for address, stays in db.execute(query)
            if any([new := owner(address, "pieces"), old := owner(address, "found")])
        ]
        for address, stays, new, old in cases:
            if new:  # the record clears the subject, and of the placeholder only the state goes
                db.execute(_REWRITE, (new,))
                db.execute("UPDATE plan SET rewrite = 0, step = 5 WHERE address = ?", (address,))
                self._shared.add(new)
            elif not db.execute("SELECT 1 FROM plan WHERE address = ? AND rewrite", (old,)).fetchone():
                db.execute("DELETE FROM plan WHERE address = ?", (address,))  # it waits for a push that has the record
            else:
                self._parts.add(address)
                if stays:  # it is written after the record has given the subject up
                    db.execute(_REWRITE, (address,))
                db.execute("UPDATE plan SET step = 6 WHERE address = ?", (address,))
