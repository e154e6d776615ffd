"""The digests graph of a published graph: the state of each unit, and notes of the writes under way."""

from collections.abc import Iterable, Iterator

import msgspec

from ..errors import StoreError
from ..rdf.writers.base import quoted
from .base import Insert, Store
from .parcels import State, decode_state, digest_of, encode

FORMAT = 1
TERMS = "urn:unimarc2rdf:push:"
SKOS = "http://www.w3.org/2004/02/skos/core#"
_PAGE = 9000  # Virtuoso cuts an answer at 10,000 rows
_IN_ORDER = f"ORDER BY STR(?s) LIMIT {_PAGE}"
_decode_note = msgspec.json.Decoder(list[State]).decode


class UnreadableDigests(StoreError):
    """The digests are of another format, or damaged."""


def beside(graph: str, name: str) -> str:
    """The name of a graph that serves another."""
    return f"urn:unimarc2rdf:{name}:{graph.replace('%', '%25').replace('#', '%23')}"


def state_id(state: str) -> str:
    """A state is filed under its own digest, so a new one can be stored before the old one goes."""
    return digest_of(state.encode())


class Digests:
    def __init__(self, store: Store, graph: str) -> None:
        self.store, self.published, self.graph = store, graph, beside(graph, "digests")

    def states(self) -> Iterator[tuple[str, State]]:
        """Each state with its id. They lie on 256 shelves, so that a page can be had without a look at the rest."""
        formats = {row["o"] for row in self._select("?o", f"<{TERMS}graph> <{TERMS}format> ?o")}
        if formats - {str(FORMAT)}:
            raise self._unreadable(f"have format {max(formats)[:20]}, not {FORMAT}. Upgrade unimarc2rdf, or rebuild")
        counted = self._select("?p (COUNT(*) AS ?n)", "?s ?p ?o", "GROUP BY ?p")
        shelves = {f"<{row['p']}>": int(row["n"]) for row in counted if row.get("p", "").startswith(f"{TERMS}shelf-")}
        some: list[str] = []
        count = 0
        for shelf, size in shelves.items():
            if some and count + size > _PAGE:
                yield from self._read(some, count)
                some, count = [], 0
            some.append(shelf)
            count += size
        if some:
            yield from self._read(some, count)

    def _read(self, shelves: list[str], count: int) -> list[tuple[str, State]]:
        """Sorting takes ten times as long as reading, so it is only for a store that cuts its answer short."""
        pattern = f"VALUES ?p {{ {' '.join(shelves)} }} ?s ?p ?o"
        rows = self._select("?s ?o", pattern)
        if len(rows) < count:
            rows, last = [], TERMS
            while len(rows) < count and (
                page := self._select("?s ?o", f"{pattern} FILTER (STR(?s) > {quoted(last)})", _IN_ORDER)
            ):
                rows += page
                last = page[-1]["s"]
        if len(rows) != count:
            raise StoreError(f"The digests of {self.published} changed while they were read. Is another push running?")
        try:
            return [(row["s"].rpartition("-")[2], decode_state(row["o"])) for row in rows]
        except msgspec.DecodeError as error:
            raise self._unreadable("are damaged. Rebuild") from error

    def notes(self) -> dict[str, list[State]]:
        """The units that were being written when a push stopped, by the subject of their note."""
        try:
            return {row["s"]: _decode_note(row["o"]) for row in self._select("?s ?o", f"?s <{TERMS}writing> ?o")}
        except msgspec.DecodeError as error:
            raise self._unreadable("are damaged. Rebuild") from error

    def noted(self) -> set[str]:
        return {row["s"] for row in self._select("?s", f"?s <{TERMS}writing> ?o")}

    def published_records(self) -> int:
        query = f"SELECT (COUNT(*) AS ?n) WHERE {{ GRAPH <{self.published}> {{ ?s <{SKOS}inScheme> ?o }} }}"
        return sum(int(row.get("n", 0)) for row in self.store.select(query))

    def published_anything(self) -> bool:
        return bool(self.store.select(f"SELECT ?s WHERE {{ GRAPH <{self.published}> {{ ?s ?p ?o }} }} LIMIT 1"))

    def add_note(self, subject: str, units: list[State]) -> Insert:
        note = f"<{subject}> <{TERMS}writing> {quoted(encode(units).decode())} .\n"
        return Insert(self.graph, f'<{TERMS}graph> <{TERMS}format> "{FORMAT}" .\n{note}'.encode())

    def add_states(self, states: Iterable[str]) -> Insert:
        lines = [f"<{TERMS}state-{(id := state_id(one))}> <{TERMS}shelf-{id[:2]}> {quoted(one)} .\n" for one in states]
        return Insert(self.graph, "".join(lines).encode())

    def _select(self, variables: str, pattern: str, rest: str = "") -> list[dict[str, str]]:
        return self.store.select(f"SELECT {variables} WHERE {{ GRAPH <{self.graph}> {{ {pattern} }} }} {rest}")

    def _unreadable(self, fault: str) -> UnreadableDigests:
        return UnreadableDigests(f"The digests of {self.published} {fault} the graph with --replace.")
