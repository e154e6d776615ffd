"""Builds a graph beside the published one, and swaps it in."""

from collections.abc import Callable, Iterable, Iterator

import msgspec

from ..errors import StoreError
from ..rdf.writers.base import quoted
from .base import Insert, NoAnswer
from .digests import SKOS, TERMS, Digests, UnreadableDigests, beside
from .ledger import Change
from .parcels import encode
from .sending import Sender, confirm, drop_graphs, work_slowly
from .whole.census import Census, Expected, Tally
from .whole.lookalikes import DATED
from .whole.marks import Marks


class _Counts(msgspec.Struct):
    """This is a stored format: see docs/push.md."""

    old: Tally
    new: Tally
    digests: int  # triples in the digests of the new graph


class Swap:
    """Between the mark that the new graph is ready and its removal, the next push does the swap or gives it up."""

    def __init__(self, digests: Digests) -> None:
        self._live, self._store = digests, digests.store
        self._next = Digests(digests.store, beside(digests.published, "next"))
        self._marks = beside(digests.published, "swap")
        self._old, self._new = Census(self._store, digests.published), Census(self._store, self._next.published)

    def replace(self, changes: Iterable[Change], old: Tally, progress: Callable[[int], None]) -> None:
        expected, units, records = Expected(), 0, 0

        def counted() -> Iterator[Change]:
            nonlocal units, records
            for change in changes:
                expected.add(change.triples)
                units, records = units + 1, records + bool(change.unit and change.unit.kind == "record")
                yield change

        self.tidy()
        Sender(self._next, occupied=False).send(counted(), progress)
        new = self._new.tally()
        if new.records != records or not expected.allows(new.triples) or sum(self._next.shelves().values()) != units:
            self.tidy()
            raise StoreError(
                f"Something else changed the new copy while it was built: it had {new.records:,} of {records:,} "
                f"records, and {new.triples:,} of {expected.most:,} triples. The graph is as it was. Push again."
            )
        Marks(self._next).finish(new, checked=True)
        counts = _Counts(old, new, Census(self._store, self._next.graph).triples())
        mark = f"<{TERMS}graph> <{TERMS}counts> {quoted(encode(counts).decode())} .\n{_said('next', 'ready')} .\n"
        self._store.update([Insert(self._marks, mark.encode())])
        confirm(self.is_due)
        try:
            self._swap(counts)
        except NoAnswer:
            raise
        except StoreError as error:
            raise StoreError(f"{error}\nThe next push finishes the swap, or else gives it up.") from error

    def is_due(self) -> bool:
        return Census(self._store, self._marks).holds_anything()

    def settle(self) -> str:
        """Finish the swap of an earlier push. If that cannot be done, give it up and say why."""
        counts = self._counts()
        try:
            self._swap(counts)
        except StoreError as error:
            if isinstance(error, NoAnswer) or not self.is_due():
                raise
            # Where a request is no transaction, a part of the swap may have been done.
            if f"{TERMS}added" in self._marked() or (counts and self._old.tally() != counts.old):
                marks = Marks(self._live)
                marks.begin(marks.due(), mending=True)
            self.discard()
            return str(error).splitlines()[0]
        return ""

    def discard(self) -> None:
        drop_graphs(self._store, [self._marks, self._next.published, self._next.graph])

    def has_leftovers(self) -> bool:
        return Census(self._store, self._next.graph).holds_anything() or self._new.holds_anything()

    def tidy(self) -> None:
        """Remove what a replacement that was stopped has left."""
        if self.has_leftovers():
            self.discard()

    def _swap(self, counts: _Counts | None) -> None:
        if not self._is_whole(counts):
            raise StoreError("The new copy of the graph is no longer whole.")
        self._remove_lookalikes()
        work_slowly(self._store, self._operations(), lambda: not self.is_due())
        self.discard()
        if counts and (found := self._old.tally()) != counts.new:
            raise StoreError(
                f"After the swap the graph is not like its new copy: it has {found.triples:,} triples, and the copy "
                f"had {counts.new.triples:,}. Push the full file with --prune."
            )

    def _is_whole(self, counts: _Counts | None) -> bool:
        if counts:
            return (self._new.tally(), Census(self._store, self._next.graph).triples()) == (counts.new, counts.digests)
        try:  # a mark without counts is judged by the digests of the copy
            records = sum(filed.state.kind == "record" for filed in self._next.states())
            return 0 < records == self._new.records() and not self._next.noted()
        except UnreadableDigests:
            return False

    def _remove_lookalikes(self) -> None:
        """The swap would take them for the new dates and leave them. They need a request of their own."""
        old, copy = f"GRAPH <{self._live.published}> {{ ?s ?p ?o }}", f"GRAPH <{self._next.published}>"
        same = f"{copy} {{ ?s ?p ?new }} FILTER (STR(?new) = STR(?o) && DATATYPE(?new) = DATATYPE(?o))"
        where = f"WHERE {{ {old} {DATED} FILTER EXISTS {{ {copy} {{ ?s ?p ?o }} }} FILTER NOT EXISTS {{ {same} }} }}"

        def gone() -> bool:
            return not self._store.select(f"SELECT ?s {where} LIMIT 1", slow=True)

        if not gone():
            work_slowly(self._store, [f"DELETE {{ {old} }} {where}"], gone)

    def _operations(self) -> list[str]:
        """MOVE would empty the graph if it were sent twice, and some stores let readers see it empty meanwhile.

        So what is new is added, and then what is old goes. Without the mark or the copy, neither does anything.
        """
        live, copy = self._live.published, self._next.published
        ready = f"GRAPH <{self._marks}> {{ {_said('next', 'ready')} }}"
        ready += f" FILTER EXISTS {{ GRAPH <{copy}> {{ ?scheme a <{SKOS}ConceptScheme> }} }}"

        def steps(target: str, source: str, only: str = "") -> tuple[str, str]:
            old, new = f"GRAPH <{target}> {{ ?s ?p ?o }}", f"GRAPH <{source}> {{ ?s ?p ?o }}"
            return (
                f"INSERT {{ {old} }} WHERE {{ {ready} {new} {only} FILTER NOT EXISTS {{ {old} }} }}",
                f"DELETE {{ {old} }} WHERE {{ {ready} {old} {only} FILTER NOT EXISTS {{ {new} }} }}",
            )

        add, remove = steps(live, copy)
        return [
            add,
            f"INSERT {{ GRAPH <{self._marks}> {{ {_said('added', 'all')} }} }} WHERE {{ {ready} }}",
            remove,
            *steps(self._live.graph, self._next.graph, f"FILTER (?p != <{TERMS}lease>)"),
            f"DROP SILENT GRAPH <{self._marks}>",
        ]

    def _marked(self) -> dict[str, str]:
        rows = self._store.select(f"SELECT ?p ?o WHERE {{ GRAPH <{self._marks}> {{ ?s ?p ?o }} }}")
        return {row["p"]: row["o"] for row in rows}

    def _counts(self) -> _Counts | None:
        try:
            return msgspec.json.decode(self._marked().get(f"{TERMS}counts", ""), type=_Counts)
        except msgspec.DecodeError:
            return None


def _said(term: str, value: str) -> str:
    return f'<{TERMS}graph> <{TERMS}{term}> "{value}"'
