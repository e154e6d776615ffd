"""Fills the tables of an index from a graph: all of them, or the rows of some entries anew."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterable

import msgspec

from ...mapping import Mapping
from ..graph import Graph, concept_of
from . import words
from .staging import Staging
from .tables import (
    ENTRY_SHIFT,
    INDEXES,
    LIST_LENGTH,
    LISTS,
    RANK_SHIFT,
    SITEMAP_PART,
    TABLES,
    TOPS,
    VARIANT,
    WORKS,
    About,
    kind_word,
)

_FORM_ID = f"f.rank << {RANK_SHIFT} | (e.id << {ENTRY_SHIFT}) | f.place"
# An entry keeps its id. New ones are numbered in filing order, and those without a page of their own last.
_FILING = f"""
CREATE TEMP TABLE IF NOT EXISTS old (id INTEGER PRIMARY KEY, address UNIQUE);
INSERT INTO entries SELECT old.id, new_entries.* FROM new_entries LEFT JOIN old USING (address)
    ORDER BY old.id IS NULL, state IN ('placeholder', 'deleted'), filing, text, address;
CREATE UNIQUE INDEX IF NOT EXISTS entries_by_address ON entries (address);
INSERT INTO forms SELECT {_FORM_ID}, e.id, f.rank, e.kind, f.text, f.tag, f.key, f.name, f.letter, f.filing,
    f.tags FROM new_forms f CROSS JOIN entries e USING (address) ORDER BY 1;
INSERT OR IGNORE INTO numbers SELECT key, id, agency, term
    FROM new_numbers CROSS JOIN entries USING (address) ORDER BY 1;
INSERT INTO lists SELECT * FROM new_lists ORDER BY 1, 2, 3;
"""
_WHOLE = """
INSERT INTO words (rowid, text) SELECT id, searchable(text, kind) FROM forms;
INSERT INTO words (words) VALUES ('optimize');
CREATE VIRTUAL TABLE temp.counted USING fts5vocab(main, words, row);
INSERT INTO vocabulary SELECT term, doc FROM counted;
"""
_FORMS_OF_CHANGED = f"""
SELECT f.id, searchable(f.text, f.kind) FROM changed CROSS JOIN entries e USING (address)
CROSS JOIN json_each('[0, 1, 2, 3]') r CROSS JOIN forms f
WHERE f.id >= r.value << {RANK_SHIFT} | (e.id << {ENTRY_SHIFT})
  AND f.id < r.value << {RANK_SHIFT} | (e.id + 1 << {ENTRY_SHIFT})
ORDER BY f.id
"""
_REMOVING = f"""
CREATE TEMP TABLE old (id INTEGER PRIMARY KEY, address UNIQUE);
INSERT INTO old SELECT id, address FROM changed CROSS JOIN entries USING (address);
DELETE FROM entries WHERE id IN (SELECT id FROM old);
DELETE FROM numbers WHERE entry IN (SELECT id FROM old);
DELETE FROM crowded WHERE subject IN changed;
DELETE FROM lists WHERE subject IN changed AND term IN {LISTS};
DELETE FROM lists WHERE target IN changed AND +term IN {TOPS, WORKS};
"""
_REFILING = """
UPDATE lists SET filing = coalesce((SELECT filing FROM entries WHERE address = target), '') WHERE target IN changed
"""
_KINDS = "SELECT state, kind, count(*) FROM {} GROUP BY 1, 2"
# Each part is looked at only up to its first entry that has a page.
_SITEMAP_PARTS = """
WITH RECURSIVE parts (part) AS (
    SELECT 0 UNION ALL SELECT part + 1 FROM parts WHERE part < (SELECT max(id) / ?1 FROM entries)
)
SELECT part FROM parts WHERE part = 0 OR EXISTS (
    SELECT 1 FROM entries WHERE id >= part * ?1 AND id < (part + 1) * ?1 AND state NOT IN ('placeholder', 'deleted')
)
"""
_COUNTING = "INSERT INTO vocabulary VALUES (?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count"


class Builder:
    """Works on a file that nobody reads yet, and that is thrown away if the work fails."""

    def __init__(self, database: sqlite3.Connection, graph: Graph, mapping: Mapping, about: About) -> None:
        self._database, self._graph, self._about = database, graph, about
        self._staging = Staging(database, graph, mapping, about)
        self._alphabet = set(about.alphabet)
        database.create_function("searchable", 2, self._searchable)
        database.executescript("PRAGMA cache_size = -32000")

    def build(self) -> None:
        self._database.executescript(TABLES)
        self._staging.read_all()
        self._database.executescript(_FILING + _WHOLE + INDEXES)
        self._add_lists({subject for term in LISTS for subject in self._graph.crowded(term, LIST_LENGTH)})
        (self._about.built_with,) = self._database.execute("SELECT count(*) FROM entries").fetchone()
        self._sum_up(self._kinds("entries"))

    def update(self, units: Iterable[str]) -> None:
        database, scheme = self._database, self._about.scheme
        addresses = sorted({concept_of(one) if one.startswith(scheme) else one for one in units} - {scheme})
        database.execute("CREATE TEMP TABLE changed (address PRIMARY KEY)")
        database.executemany("INSERT INTO changed VALUES (?)", zip(addresses))
        kinds = Counter({(state, kind): count for state, kind, count in self._about.counts})
        kinds -= self._kinds("changed CROSS JOIN entries USING (address)")
        old = database.execute(_FORMS_OF_CHANGED).fetchall()
        database.executemany("INSERT INTO words (words, rowid, text) VALUES ('delete', ?, ?)", old)
        database.executemany("DELETE FROM forms WHERE id = ?", [form[:1] for form in old])
        self._staging.read(addresses)
        database.executescript(_REMOVING + _FILING + _REFILING)
        new = database.execute(_FORMS_OF_CHANGED).fetchall()
        database.executemany("INSERT INTO words (rowid, text) VALUES (?, ?)", new)
        counts = Counter(word for _, text in new for word in set(text.split()))
        counts.subtract(word for _, text in old for word in set(text.split()))
        database.executemany(_COUNTING, counts.items())
        database.executemany("DELETE FROM vocabulary WHERE word = ? AND count <= 0", zip(counts))
        self._add_lists(addresses)
        self._sum_up(kinds + self._kinds("new_entries"))

    def _kinds(self, entries: str) -> Counter[tuple[str, str]]:
        """How many of these entries have each state and class."""
        return Counter({(state, kind): count for state, kind, count in self._database.execute(_KINDS.format(entries))})

    def _searchable(self, text: str, kind: str) -> str:
        indexed = words.indexed(text)
        self._alphabet.update(indexed)
        return f"{indexed} {kind_word(kind)}"

    def _add_lists(self, subjects: Iterable[str]) -> None:
        """Keep in filing order each list that is too long for one page."""
        for subject in subjects:
            statements = self._graph.statements(subject)
            counts = Counter(term for term, _ in statements)
            if long := [term for term in LISTS if counts[term] > LIST_LENGTH]:
                lengths = {term: count if term in long else 0 for term, count in sorted(counts.items())}
                self._database.execute("INSERT INTO crowded VALUES (?, ?)", (subject, json.dumps(lengths)))
            for term in long:
                self._database.execute(
                    """INSERT INTO lists SELECT ?, ?, coalesce(filing, ''), value, ''
                       FROM json_each(?) LEFT JOIN entries ON address = value""",
                    (subject, term, json.dumps([value for other, value in statements if other == term])),
                )

    def _sum_up(self, kinds: Counter[tuple[str, str]]) -> None:
        about, rows = self._about, self._database.execute
        about.alphabet = "".join(sorted(self._alphabet))
        about.counts = sorted(((*key, count) for key, count in kinds.items()), key=lambda row: (-row[2], row))
        about.letters = {}
        for kind, letter in rows(f"SELECT DISTINCT kind, letter FROM forms WHERE rank <= {VARIANT} ORDER BY 1, 2"):
            about.letters.setdefault(kind, []).append(letter)
        about.agencies = sorted(key for (key,) in rows("SELECT DISTINCT agency FROM numbers WHERE agency != ''"))
        (about.tops,) = rows(
            "SELECT count(*) FROM lists WHERE subject = ? AND term = ?", (about.scheme, TOPS)
        ).fetchone()
        about.sitemap_parts = sorted(part for (part,) in rows(_SITEMAP_PARTS, (SITEMAP_PART,)))
        rows("DELETE FROM about")
        rows("INSERT INTO about VALUES (?)", [msgspec.json.encode(about)])
        self._database.commit()
