"""Reads entries from a graph, all or some, into temporary tables that are then filed in the index."""

import re
import sqlite3
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import groupby, islice
from operator import itemgetter
from urllib.parse import unquote

from ...mapping import Mapping
from ...mapping.agencies import Agencies
from ...model import Text
from ..graph import Graph, concept_of, entity_of
from ..paths import place
from . import numbers, words
from .tables import DELETED, ENTRY_SHIFT, HEADING, HIDDEN, TOPS, VARIANT, WORKS, About

_STATES = {"skos:Concept": "live", "u2r:ReferenceEntry": "reference", "u2r:ExplanatoryEntry": "explanatory"}
_PART_CLASSES = ("rdac:", "skosxl:", "geo:")
_TEXTS = ("skos:prefLabel", "rdfs:label", "skos:altLabel", "skos:hiddenLabel")
_NUMBERS = (
    *("dct:identifier", "madsrdf:classification", "owl:sameAs", "rdfs:seeAlso"),
    *(f"skos:{name}Match" for name in ("exact", "close", "broad", "narrow", "related")),
)
_OTHERS = ("rdf:type", "owl:deprecated", "dct:created", "dct:modified", "skos:narrower", "skos:topConceptOf")
_NUMBERED = ("identifier", "opus-number", "thematic-number")  # attributes of an entity
_NAMES_AN_AGENT = re.compile(r"Person|Family|Body|Agent").search  # in the key of a property of works or expressions

_TABLES = """
CREATE TEMP TABLE said (subject, term, text, tag);
CREATE TEMP TABLE new_entries (address, name, state, kind, text, tag, began, ended, modified, narrower, place, filing);
CREATE TEMP TABLE new_forms (address, place, rank, text, tag, key, name, letter, filing, tags);
CREATE TEMP TABLE new_numbers (address, key, agency, term);
CREATE TEMP TABLE new_lists (subject, term, filing, target, roles);
"""

_Said = dict[str, list[Text]]  # an address has no tag


class Staging:
    def __init__(self, database: sqlite3.Connection, graph: Graph, mapping: Mapping, about: About) -> None:
        self._database, self._graph, self._about = database, graph, about
        self._agencies, self._prefixes = Agencies(mapping.agencies), mapping.prefixes
        self._kinds = {kind.class_ for kind in mapping.kinds.values()}

        def attribute(*names: str) -> set[str]:
            return {
                one.attributes[name] for one in mapping.entities.values() for name in names if name in one.attributes
            }

        self._authorized, self._starts, self._ends = attribute("authorized"), attribute("start"), attribute("end")
        self._numbers = {*_NUMBERS, *attribute(*_NUMBERED)}
        self._roles = {
            term for term, key in mapping.keys.items() if term.startswith(("rdaw:", "rdae:")) and _NAMES_AN_AGENT(key)
        }
        self._terms = {*_TEXTS, *_OTHERS, *self._numbers, *self._starts, *self._ends, *self._roles}

    def read_all(self) -> None:
        about, notes = self._about, ("skos:note", "skos:scopeNote")
        self._note((subject, term, value) for term in self._terms for subject, value in self._graph.pairs(term))
        tags = "SELECT tag, count(*) FROM said WHERE term IN (?, ?, ?) GROUP BY tag"
        about.headings_in = dict(self._database.execute(tags, [_TEXTS[0]] * 3))
        others = Counter(note[1] for term in notes for _, note in islice(self._graph.pairs(term), 1000))
        about.other_texts_in = dict(others + Counter(dict(self._database.execute(tags, _TEXTS[1:]))))
        self._stage()

    def read(self, addresses: Collection[str]) -> None:
        own = (address for address in addresses if address.startswith(self._about.scheme))
        subjects = [*addresses, *map(entity_of, own)]
        statements = ((subject, *one) for subject in subjects for one in self._graph.statements(subject))
        self._note(one for one in statements if one[1] in self._terms)
        self._stage()

    def _note(self, triples: Iterable[tuple[str, str, str | Text]]) -> None:
        """What is said of an entity is noted under its concept."""
        scheme = self._about.scheme
        rows = (
            (concept_of(subject) if subject.startswith(scheme) else subject, term)
            + (value if isinstance(value, tuple) else (value, ""))
            for subject, term, value in triples
            if subject != scheme and not (term == "rdf:type" and str(value).startswith(_PART_CLASSES))
        )
        self._database.executescript(_TABLES)
        self._database.executemany("INSERT INTO said VALUES (?, ?, ?, ?)", rows)

    def _stage(self) -> None:
        for address, rows in groupby(self._database.execute("SELECT * FROM said ORDER BY subject"), itemgetter(0)):
            said: _Said = {}
            for _, term, text, tag in rows:
                said.setdefault(term, []).append((text, tag))
            self._add(address, said)
        self._database.execute("DROP TABLE said")

    def _add(self, address: str, said: _Said) -> None:
        scheme, classes = self._about.scheme, sorted(text for text, _ in said.get("rdf:type", []))
        state = next((state for class_, state in _STATES.items() if class_ in classes), "placeholder")
        state = "deleted" if "owl:deprecated" in said else state
        headings = self._headings(address, said.get("skos:prefLabel") or said.get("rdfs:label", []))
        if state == "placeholder" and not headings:  # a part of some record
            return
        local = (class_ for class_ in classes if class_.partition(":")[0] not in self._prefixes)  # of a user's mapping
        kind = next((class_ for class_ in classes if class_ in self._kinds), "") or next(local, "")
        own = state != "placeholder" or address.startswith(scheme)
        reachable = own and "#" not in scheme  # else all share the scheme's document
        name = _first(said, ["dct:identifier"]).replace(" ", "") or unquote(address.removeprefix(scheme))
        text, tag = headings[0] if headings else (name, "")
        filing = words.filing(text)
        dates = (_first(said, terms) for terms in (self._starts, self._ends, ("dct:modified", "dct:created")))
        links = len(said.get("skos:narrower", [])), place(address) if reachable else None
        self._insert("entries", [(address, name if own else "", state, kind, text, tag, *dates, *links, filing)])
        if state != "placeholder":
            self._insert("forms", [(address, *form) for form in _forms(said, headings, state == "deleted")])
            self._insert("numbers", [(address, *number) for number in self._keys(said)])
            self._insert("lists", [(*member, filing, address, roles) for *member, roles in self._memberships(said)])

    def _insert(self, table: str, rows: list[tuple[object, ...]]) -> None:
        if rows:
            self._database.executemany(f"INSERT INTO new_{table} VALUES (?{', ?' * (len(rows[0]) - 1)})", rows)

    def _keys(self, said: _Said) -> Iterator[tuple[str, str, str]]:
        for term in self._numbers & said.keys():
            for text, _ in said[term]:
                if not text.startswith(self._about.scheme):
                    keys = numbers.of_address(text, self._agencies) if "://" in text else numbers.of_text(text)
                    yield from ((*key, term) for key in keys)

    def _memberships(self, said: _Said) -> Iterator[tuple[str, str, str]]:
        """The lists that an entry is in: whose each is, its name, and the properties that say so."""
        if "skos:topConceptOf" in said:
            yield self._about.scheme, TOPS, ""
        roles: dict[str, list[str]] = {}
        for term in sorted(self._roles & said.keys()):
            for agent, _ in said[term]:
                if agent.startswith(self._about.scheme):
                    roles.setdefault(concept_of(agent), []).append(term)
        yield from ((agent, WORKS, " ".join(terms)) for agent, terms in roles.items())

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
            authorized = {value[0] for term, value in graph.statements(entity_of(address)) if term in self._authorized}
            texts.sort(key=lambda text: (text not in authorized, stated.isdisjoint(tags[text]), self._rank(tags[text])))
        # A text that stands under the catalogue's language and under a rarer one is in the rarer one.
        return [(text, tags[text][-1]) for text in texts]

    def _rank(self, tags: list[str]) -> tuple[object, ...]:
        return *self._standing(tags[0])[:-1], -len(tags)

    def _standing(self, tag: str) -> tuple[int, bool, bool, int, str]:
        """The catalogue's language comes first: it is the one that most headings have."""
        about = self._about
        return -about.headings_in.get(tag, 0), tag != about.language, "-" in tag, -about.other_texts_in.get(tag, 0), tag


def _first(said: _Said, terms: Iterable[str]) -> str:
    return next((min(said[term])[0] for term in terms if term in said), "")


def _forms(said: _Said, headings: list[Text], deleted: bool) -> Iterator[tuple[object, ...]]:
    forms: dict[str, tuple[int, str]] = {}
    for rank, labels in (
        (HEADING, headings),
        (VARIANT, sorted(said.get("skos:altLabel", []))),
        (HIDDEN, sorted(said.get("skos:hiddenLabel", []))),
    ):
        for text, tag in labels:
            forms.setdefault(text, (DELETED if deleted else rank, tag))
    tags: dict[str, set[str]] = {}  # all that each text has, with * for none
    for text, tag in (label for term in _TEXTS for label in said.get(term, [])):
        tags.setdefault(text, set()).add(tag.lower() or "*")
    for number, (text, (rank, tag)) in enumerate(islice(forms.items(), 1 << ENTRY_SHIFT)):
        yield (
            number,
            rank,
            text,
            tag,
            (key := words.key(text)),
            words.name(text),
            words.initial(key),
            words.filing(text),
            " ".join(sorted(tags.get(text, ()))),
        )
