"""Builds the index of a graph: its entries, their forms in filing order, and the lists too long for one page."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import groupby, islice
from operator import itemgetter
from pathlib import Path
from urllib.parse import unquote

from ...errors import OutputError, StoreError
from ...mapping import Mapping
from ...model import Text
from ..graph import Graph, Source
from ..paths import place
from . import words
from .lookup import DELETED, HEADING, HIDDEN, LIST_LENGTH, VARIANT

_STATES = {"skos:Concept": "live", "u2r:ReferenceEntry": "reference", "u2r:ExplanatoryEntry": "explanatory"}
_TEXTS = ("skos:prefLabel", "rdfs:label", "skos:altLabel", "skos:hiddenLabel", "dct:identifier", "owl:deprecated")
# Other records add to these, so that they can be of any length.
_LISTS = ("skos:broader", "skos:narrower", "skos:related", "skos:hasTopConcept")

_TABLES = """
PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
CREATE TEMP TABLE said (subject, term, text, tag);
CREATE TEMP TABLE unfiled (entry, rank, text, tag, key, name, letter);
CREATE TABLE scheme (address);
CREATE TABLE entries (id INTEGER PRIMARY KEY, address, name, state, kind, text, tag, place);
CREATE TABLE forms (id INTEGER PRIMARY KEY, entry, rank, text, tag, key, name, letter);
CREATE VIRTUAL TABLE words USING fts5(
    text, content = '', columnsize = 0, prefix = '1 2 3 4', tokenize = "ascii tokenchars '+#'");
CREATE TABLE crowded (subject PRIMARY KEY, counts) WITHOUT ROWID;
CREATE TABLE lists (subject, term, position, target, PRIMARY KEY (subject, term, position)) WITHOUT ROWID;
"""
_FILING = f"""
DROP TABLE said;
INSERT INTO forms SELECT NULL, * FROM unfiled ORDER BY rank, letter, filing(text), text, entry;
DROP TABLE unfiled;
INSERT INTO words (rowid, text) SELECT id, searchable(text) FROM forms;
INSERT INTO words (words) VALUES ('optimize');
CREATE UNIQUE INDEX entries_by_address ON entries (address);
CREATE INDEX entries_by_place ON entries (place);
CREATE INDEX entries_by_name ON entries (name);
CREATE INDEX forms_by_key ON forms (rank, key);
CREATE INDEX forms_by_name ON forms (name);
CREATE INDEX forms_by_entry ON forms (entry);
CREATE TABLE letters AS
    SELECT letter, min(id) AS first, count(*) AS count FROM forms WHERE rank = {HEADING} GROUP BY letter;
CREATE TABLE counts AS SELECT state, kind, count(*) AS count FROM entries GROUP BY state, kind;
"""


def build_index(path: Path, source: Source, mapping: Mapping, language: str) -> None:
    """`language` is the tag of the catalogue's language if it is known, else ""."""
    try:
        graph = Graph(source, mapping.prefixes)
        with closing(sqlite3.connect(path)) as database:
            _Builder(database, graph, mapping, _scheme(graph, source), language).build()
    except sqlite3.OperationalError as error:
        remedy = "It needs SQLite with FTS5, and room in the folder that TMPDIR names."
        raise OutputError(f"Cannot write the search index: {error}. {remedy}") from error
    except (OSError, RuntimeError) as error:
        raise StoreError(f"Cannot read the store: {error}") from error


def _scheme(graph: Graph, source: Source) -> str:
    schemes = sorted(graph.instances("skos:ConceptScheme"))
    if not schemes:
        raise StoreError(f"The graph {source.graph} holds no authority file. Fill it with `unimarc2rdf push`.")
    if len(schemes) == 1:
        return schemes[0]
    members = Counter(scheme for _, scheme in graph.pairs("skos:inScheme"))
    return max(schemes, key=members.__getitem__)


class _Builder:
    def __init__(self, database: sqlite3.Connection, graph: Graph, mapping: Mapping, scheme: str, language: str):
        self._database, self._graph, self._scheme, self._language = database, graph, scheme, language
        self._kinds = sorted({kind.class_ for kind in mapping.kinds.values()})
        self._authorized = {
            one.attributes["authorized"] for one in mapping.entities.values() if "authorized" in one.attributes
        }
        self._headings_in: Counter[str] = Counter()
        self._other_texts_in: Counter[str] = Counter()

    def build(self) -> None:
        database = self._database
        database.create_function("searchable", 1, words.indexed, deterministic=True)
        database.create_function("filing", 1, lambda text: words.filing(text or ""), deterministic=True)
        database.executescript(_TABLES)
        database.execute("INSERT INTO scheme VALUES (?)", [self._scheme])
        database.executemany("INSERT INTO said VALUES (?, ?, ?, ?)", self._said())
        rows = database.execute("SELECT * FROM said ORDER BY subject")
        for number, (address, said) in enumerate(groupby(rows, itemgetter(0))):
            self._add(number, address, said)
        database.executescript(_FILING)
        for subject in {subject for term in _LISTS for subject in self._graph.crowded(term, LIST_LENGTH)}:
            self._add_lists(subject)
        database.commit()

    def _said(self) -> Iterator[tuple[str, str, str, str]]:
        for class_ in (*_STATES, *self._kinds):
            yield from ((subject, class_, "", "") for subject in self._graph.instances(class_))
        for term in _TEXTS:
            tags = self._headings_in if term == "skos:prefLabel" else self._other_texts_in
            for subject, value in self._graph.pairs(term):
                if isinstance(value, tuple) and subject != self._scheme:
                    tags[value[1]] += 1
                    yield subject, term, *value
        for term in ("skos:note", "skos:scopeNote"):
            self._other_texts_in.update(note[1] for _, note in islice(self._graph.pairs(term), 1000))

    def _add(self, number: int, address: str, rows: Iterable[tuple[str, str, str, str]]) -> None:
        said: dict[str, list[Text]] = {}
        for _, term, text, tag in rows:
            said.setdefault(term, []).append((text, tag))
        state = next((state for class_, state in _STATES.items() if class_ in said), "placeholder")
        state = "deleted" if "owl:deprecated" in said else state
        kind = next((class_ for class_ in self._kinds if class_ in said), "")
        own = state != "placeholder" or address.startswith(self._scheme)
        reachable = own and "#" not in self._scheme  # else all share the scheme's document
        numbers = said.get("dct:identifier")
        name = numbers[0][0].replace(" ", "") if numbers else unquote(address.removeprefix(self._scheme))
        headings = self._headings(address, said.get("skos:prefLabel") or said.get("rdfs:label", []))
        text, tag = headings[0] if headings else (name, "")
        row = (number, address, name if own else "", state, kind, text, tag, place(address) if reachable else None)
        self._database.execute("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)
        if state == "placeholder":
            return
        forms: dict[str, tuple[int, str]] = {}
        for rank, labels in (
            (HEADING, headings),
            (VARIANT, sorted(said.get("skos:altLabel", []))),
            (HIDDEN, sorted(said.get("skos:hiddenLabel", []))),
        ):
            for text, tag in labels:
                forms.setdefault(text, (DELETED if state == "deleted" else rank, tag))
        self._database.executemany(
            "INSERT INTO unfiled VALUES (?, ?, ?, ?, ?, ?, ?)",
            [
                (number, rank, text, tag, key := words.key(text), words.name(text), words.initial(key))
                for text, (rank, tag) in forms.items()
            ],
        )

    def _headings(self, address: str, labels: list[Text]) -> list[Text]:
        """Each text once, the record's own heading first. A graph keeps no order, so that one must be worked out."""
        if len(labels) < 2:
            return labels
        tags: dict[str, list[str]] = {}
        for text, tag in sorted(labels, key=lambda label: self._standing(label[1])):
            tags.setdefault(text, []).append(tag)
        texts = list(tags)
        if len(texts) > 1:
            graph = self._graph
            stated = {value[0] for value in graph.values(address, "u2r:catalogueLanguage")}
            authorized = {
                value[0]
                for entity in graph.values(address, "foaf:focus")
                for term, value in graph.statements(str(entity))
                if term in self._authorized
            }
            texts.sort(key=lambda text: (text not in authorized, stated.isdisjoint(tags[text]), self._rank(tags[text])))
        # A text that stands under the catalogue's language and under a rarer one is in the rarer one.
        return [(text, tags[text][-1]) for text in texts]

    def _rank(self, tags: list[str]) -> tuple[object, ...]:
        return *self._standing(tags[0])[:-1], -len(tags)

    def _standing(self, tag: str) -> tuple[int, bool, bool, int, str]:
        """The catalogue's language comes first: it is the one that most headings have."""
        return -self._headings_in[tag], tag != self._language, "-" in tag, -self._other_texts_in[tag], tag

    def _add_lists(self, subject: str) -> None:
        database, statements = self._database, self._graph.statements(subject)
        counts = Counter(term for term, _ in statements)
        long = [term for term in _LISTS if counts[term] > LIST_LENGTH]
        lengths = {term: count if term in long else 0 for term, count in counts.items()}
        database.execute("INSERT INTO crowded VALUES (?, ?)", (subject, json.dumps(lengths)))
        for term in long:
            targets = json.dumps([value for other, value in statements if other == term])
            database.execute(
                """INSERT INTO lists SELECT ?, ?, row_number() OVER (ORDER BY filing(text), value) - 1, value
                   FROM json_each(?) LEFT JOIN entries ON address = value""",
                (subject, term, targets),
            )
