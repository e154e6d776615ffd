"""Counts what a graph holds. The store does the counting, since it may rewrite values and merge equal ones."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...rdf.writers.base import quoted
from ..base import MOST_VALUES, Store
from ..digests import SKOS
from ..paging import rows_by_subject
from ..parcels import State

_TOP = f"<{SKOS}hasTopConcept>"
_LABELS = f"{{ ?s <{SKOS}prefLabel> ?o }} UNION {{ ?s <{SKOS}altLabel> ?o }}"
# Where three digits first stand in each label's MD5. The sum changes with nearly any label, and needs no slow regex.
_PLACES = " + ".join(f'{32**digit} * STRLEN(STRBEFORE(MD5(STR(?o)), "{digit}"))' for digit in range(3))
_LABEL_SUM = f"SUM({_PLACES})"
_PART = re.compile(r"(.+)([#-](?:entity|box|label-[0-9a-f]+))").fullmatch


class Tally(NamedTuple):
    """This is a stored format: see docs/push.md."""

    triples: int = 0
    records: int = 0
    labels: int = 0  # a checksum

    def plus(self, other: "Tally", times: int = 1) -> "Tally":
        return Tally(*(ours + times * theirs for ours, theirs in zip(self, other, strict=True)))


class Census:
    def __init__(self, store: Store, graph: str) -> None:
        self._store, self._graph = store, graph

    def holds_anything(self) -> bool:
        return bool(self._store.select(f"SELECT ?s WHERE {{ GRAPH <{self._graph}> {{ ?s ?p ?o }} }} LIMIT 1"))

    def tally(self) -> Tally:
        return Tally(self.triples(), self.records(), self._number(_LABELS, what=_LABEL_SUM))

    def triples(self) -> int:
        return self._number("?s ?p ?o")

    def records(self, values: str = "") -> int:
        return self._number(f"?s <{SKOS}inScheme> ?o", values)

    def tally_of(self, subjects: Iterator[str]) -> Tally:
        """The share of these subjects, at a cost that does not grow with the graph."""
        total = Tally()
        while some := " ".join(f"<{subject}>" for subject in islice(subjects, MOST_VALUES)):
            own = f"VALUES ?s {{ {some} }}"
            triples = self._number(f"?s ?p ?o FILTER (?p != {_TOP})", own)
            triples += self._number(f"?s {_TOP} ?o", f"VALUES ?o {{ {some} }}")
            labels = self._number(f"?s ?p ?o FILTER (?p IN (<{SKOS}prefLabel>, <{SKOS}altLabel>))", own, _LABEL_SUM)
            total = total.plus(Tally(triples, self.records(own), labels))
        return total

    def found_records(self, scheme: str) -> Iterator[State]:
        return (State(address, "record", []) for address in self._subjects(f"?s <{SKOS}inScheme> <{scheme}>"))

    def found_parts(self) -> Iterator[State]:
        """Each subject that is named as the part of a record, as that record with that part."""
        typed = self._subjects(f"?s a ?type FILTER NOT EXISTS {{ ?s <{SKOS}inScheme> ?scheme }}")
        return (State(match[1], "record", [match[2]]) for match in map(_PART, typed) if match)

    def found_placeholders(self, scheme: str) -> Iterator[State]:
        """The subjects that have nothing but a label, and the top concepts that are no records."""
        label = "<http://www.w3.org/2000/01/rdf-schema#label>"
        bare = f"?s {label} ?o FILTER NOT EXISTS {{ ?s ?p ?other FILTER (?p != {label}) }}"
        for pattern in (
            f"{bare} FILTER STRSTARTS(STR(?s), {quoted(scheme)})",
            f"?from ?link ?s . {bare} FILTER (!STRSTARTS(STR(?s), {quoted(scheme)}))",
            f"<{scheme}> {_TOP} ?s FILTER NOT EXISTS {{ ?s <{SKOS}inScheme> ?scheme }}",
        ):
            yield from (State(address, "placeholder", []) for address in self._subjects(pattern))

    def _subjects(self, pattern: str) -> Iterator[str]:
        where = f"GRAPH <{self._graph}> {{ {pattern} }} FILTER isIRI(?s)"
        count = self._number(f"{pattern} FILTER isIRI(?s)", what="COUNT(DISTINCT ?s)")
        return (row["s"] for row in rows_by_subject(self._store, "DISTINCT ?s", where, count))

    def _number(self, pattern: str, values: str = "", what: str = "COUNT(*)") -> int:
        query = f"SELECT ({what} AS ?n) WHERE {{ {values} GRAPH <{self._graph}> {{ {pattern} }} }}"
        return sum(int(row.get("n") or 0) for row in self._store.select(query, slow=not values))


class Expected:
    """How many triples a store may make of some units. It may hold two typed values of one property equal."""

    def __init__(self) -> None:
        self.least = self.most = 0

    def add(self, unit: bytes) -> None:
        lines = set(unit.split(b"\n")[:-1])
        self.most += len(lines)
        self.least += len({_merged(line) if b'"' in line else line for line in lines})

    def allows(self, triples: int) -> bool:
        return self.least <= triples <= self.most


def _merged(line: bytes) -> bytes:
    start, _, ending = line.rpartition(b'"')
    return line.partition(b'"')[0] if ending.startswith(b"^^") else start + ending.lower()
