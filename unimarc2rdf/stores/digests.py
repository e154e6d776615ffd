"""The digests graph of a published graph: the state of each unit, and notes of the writes under way."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import msgspec

from ..errors import StoreError
from ..rdf.writers.base import quoted
from .base import MOST_VALUES, Insert, Store
from .paging import rows_by_subject
from .parcels import State, decode_state, encode, state_id

FORMAT = 1
TERMS = "urn:unimarc2rdf:push:"
SKOS = "http://www.w3.org/2004/02/skos/core#"
_PAGE = 9000  # Virtuoso cuts an answer at 10,000 rows
_decode_note = msgspec.json.Decoder(list[State]).decode


class UnreadableDigests(StoreError):
    """The digests are of another format, or damaged."""


def beside(graph: str, name: str) -> str:
    """The name of a graph that serves another."""
    return f"urn:unimarc2rdf:{name}:{graph.replace('%', '%25').replace('#', '%23')}"


class Filed(NamedTuple):
    id: str | None
    state: State
    garbled: bool  # it is not the text that was sent


class Digests:
    def __init__(self, store: Store, graph: str) -> None:
        self.store, self.published, self.graph = store, graph, beside(graph, "digests")

    def states(self) -> Iterator[Filed]:
        """Each state with its id. They lie on 256 shelves, so that a page can be had without a look at the rest."""
        self._check_format()
        some: list[str] = []
        count = 0
        for digits, size in self.shelves().items():
            if some and count + size > _PAGE:
                yield from self._read(some, count)
                some, count = [], 0
            some.append(f"<{TERMS}shelf-{digits}>")
            count += size
        if some:
            yield from self._read(some, count)

    def states_of(self, ids: list[str]) -> Iterator[Filed]:
        """Those of these states that are there."""
        self._check_format()
        for start in range(0, len(ids), MOST_VALUES):
            subjects = " ".join(f"<{TERMS}state-{id}>" for id in ids[start : start + MOST_VALUES])
            query = f"SELECT ?s ?o WHERE {{ VALUES ?s {{ {subjects} }} GRAPH <{self.graph}> {{ ?s ?p ?o }} }}"
            yield from self._filed(self.store.select(query))

    def shelves(self) -> dict[str, int]:
        """How many states each shelf holds, by its two digits."""
        counted, start = self.select("?p (COUNT(*) AS ?n)", "?s ?p ?o", "GROUP BY ?p"), f"{TERMS}shelf-"
        return {row["p"].removeprefix(start): int(row["n"]) for row in counted if row.get("p", "").startswith(start)}

    def _check_format(self) -> None:
        formats = {row["o"] for row in self.select("?o", f"<{TERMS}graph> <{TERMS}format> ?o")}
        if formats - {str(FORMAT)}:
            raise self._unreadable(f"have format {max(formats)[:20]}, not {FORMAT}. Upgrade unimarc2rdf, or rebuild")

    def _read(self, shelves: list[str], count: int) -> Iterator[Filed]:
        where = f"GRAPH <{self.graph}> {{ VALUES ?p {{ {' '.join(shelves)} }} ?s ?p ?o }}"
        return self._filed(rows_by_subject(self.store, "?s ?o", where, count))

    def _filed(self, rows: Iterable[dict[str, str]]) -> Iterator[Filed]:
        try:
            for row in rows:
                id = row["s"].rpartition("-")[2]
                yield Filed(id, decode_state(row["o"]), id != state_id(row["o"]))
        except msgspec.DecodeError as error:
            raise self._unreadable("are damaged. Rebuild") from error

    def notes(self) -> dict[str, list[State]]:
        """The units that were being written when a push stopped, by the subject of their note."""
        try:
            return {row["s"]: _decode_note(row["o"]) for row in self.select("?s ?o", f"?s <{TERMS}writing> ?o")}
        except msgspec.DecodeError as error:
            raise self._unreadable("are damaged. Rebuild") from error

    def noted(self) -> set[str]:
        return {row["s"] for row in self.select("?s", f"?s <{TERMS}writing> ?o")}

    def add(self, subject: str, said: Iterable[tuple[str, str]], versioned: bool = True) -> Insert:
        """Texts about a subject, each by the name of its property."""
        lines = [f"<{subject}> <{TERMS}{name}> {quoted(text)} .\n" for name, text in said]
        return Insert(
            self.graph, "".join([f'<{TERMS}graph> <{TERMS}format> "{FORMAT}" .\n'] * versioned + lines).encode()
        )

    def add_note(self, subject: str, units: list[State]) -> Insert:
        return self.add(subject, [("writing", encode(units).decode())])

    def add_states(self, states: Iterable[str]) -> Insert:
        lines = [f"<{TERMS}state-{(id := state_id(one))}> <{TERMS}shelf-{id[:2]}> {quoted(one)} .\n" for one in states]
        return Insert(self.graph, "".join(lines).encode())

    def select(self, variables: str, pattern: str, rest: str = "") -> list[dict[str, str]]:
        return self.store.select(f"SELECT {variables} WHERE {{ GRAPH <{self.graph}> {{ {pattern} }} }} {rest}")

    def _unreadable(self, fault: str) -> UnreadableDigests:
        return UnreadableDigests(f"The digests of {self.published} {fault} the graph with --replace.")
