"""The published graph of a store, read as the statements of the model."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, islice
from typing import NamedTuple, cast

import pyoxigraph
from pyoxigraph import Literal, NamedNode, QuerySolutions

from ..model import Statement, Text

_STRING = "http://www.w3.org/2001/XMLSchema#string"


class Source(NamedTuple):
    """A folder of Oxigraph that nobody writes to, and the name of the graph to publish."""

    folder: str
    graph: str


@lru_cache(1024)
def cased(tag: str) -> str:
    """A language tag as dumps have it (RFC 5646, 2.1.1). A store keeps it in small letters."""
    subtags = tag.split("-")
    for place, subtag in enumerate(subtags):
        if len(subtag) == 1:
            break
        if place and subtag.isalpha() and len(subtag) in (2, 4):
            subtags[place] = subtag.upper() if len(subtag) == 2 else subtag.title()
    return "-".join(subtags)


class Graph:
    """Properties, classes and datatypes go by their prefixed names, or whole if no prefix fits."""

    def __init__(self, source: Source, prefixes: dict[str, str]) -> None:
        self._store = pyoxigraph.Store.read_only(source.folder)
        self._name = NamedNode(source.graph)
        self._prefixes = prefixes
        self._terms: dict[str, str] = {}

    def term(self, address: str) -> str:
        if address not in self._terms:
            self._terms[address] = prefixed(address, self._prefixes)
        return self._terms[address]

    def statements(self, subject: str) -> list[Statement]:
        return [self._statement(*row) for row in self._select("?p ?o", f"{NamedNode(subject)} ?p ?o")]

    def nodes(self, most: int) -> Iterator[tuple[str, list[Statement]]]:
        """The whole graph. A subject with more than `most` statements comes several times."""
        for subject, rows in groupby(self._select("?s ?p ?o", "?s ?p ?o"), lambda row: row[0].value):
            while some := [self._statement(row[1], row[2]) for row in islice(rows, most)]:
                yield subject, some

    def values(self, subject: str, term: str) -> Iterator[str | Text]:
        for (goal,) in self._select("?o", f"{NamedNode(subject)} {self._node(term)} ?o"):
            yield self.term(goal.value) if term == "rdf:type" else self._value(goal)

    def pairs(self, term: str) -> Iterator[tuple[str, str | Text]]:
        """Every subject of a property, with its value."""
        for subject, goal in self._select("?s ?o", f"?s {self._node(term)} ?o"):
            yield subject.value, self.term(goal.value) if term == "rdf:type" else self._value(goal)

    def instances(self, class_: str) -> Iterator[str]:
        return (row[0].value for row in self._select("?s", f"?s a {self._node(class_)}"))

    def referrers(self, address: str) -> Iterator[str]:
        return (row[0].value for row in self._select("?s", f"?s ?p {NamedNode(address)}"))

    def crowded(self, term: str, most: int) -> list[str]:
        """The subjects that have more than `most` values of a property."""
        rows = self._select("?s", f"?s {self._node(term)} ?o", f"GROUP BY ?s HAVING (COUNT(*) > {most})")
        return [row[0].value for row in rows]

    def filled_graphs(self) -> list[str]:
        """The names of all graphs of the store that hold anything."""
        store = self._store
        return [one.value for one in store.named_graphs() if next(store.quads_for_pattern(None, None, None, one), None)]

    def _statement(self, predicate: NamedNode, goal: NamedNode | Literal) -> Statement:
        term = self.term(predicate.value)
        return term, self.term(goal.value) if term == "rdf:type" else self._value(goal)

    def _select(self, variables: str, pattern: str, rest: str = "") -> QuerySolutions:
        query = f"SELECT {variables} {{ {pattern} }} {rest}"
        return cast(QuerySolutions, self._store.query(query, default_graph=self._name))

    def _node(self, term: str) -> NamedNode:
        return NamedNode(expanded(term, self._prefixes))

    def _value(self, goal: NamedNode | Literal) -> str | Text:
        if not isinstance(goal, Literal):
            return goal.value
        if goal.language:
            return goal.value, cased(goal.language)
        datatype = goal.datatype.value
        return goal.value, "" if datatype == _STRING else self.term(datatype)


def prefixed(address: str, prefixes: dict[str, str]) -> str:
    for prefix, namespace in prefixes.items():
        name = address[len(namespace) :]
        if address.startswith(namespace) and name.isascii() and name.replace("-", "_").isidentifier():
            return f"{prefix}:{name}"
    return address


def expanded(term: str, prefixes: dict[str, str]) -> str:
    prefix, _, name = term.partition(":")
    return prefixes[prefix] + name if prefix in prefixes else term


def entity_of(concept: str) -> str:
    """The address that the entity of one of our own concepts has."""
    return concept + ("-entity" if "#" in concept else "#entity")


def concept_of(address: str) -> str:
    """The concept of one of our own entities; any other address stays as it is."""
    return address[:-7] if address.endswith("entity") and entity_of(address[:-7]) == address else address
