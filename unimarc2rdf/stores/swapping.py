"""Builds a graph beside the published one, and swaps it in."""

import time
from collections.abc import Callable, Iterable

from .base import Insert, NoAnswer
from .digests import TERMS, Digests, beside
from .ledger import Change
from .sending import Sender, confirm


class Swap:
    """Between the mark that the new graph is ready and its removal, any push does the swap again."""

    def __init__(self, digests: Digests) -> None:
        self._live, self._store = digests, digests.store
        self._next = Digests(digests.store, beside(digests.published, "next"))
        self._marks = beside(digests.published, "swap")
        self._mark = f'<{TERMS}graph> <{TERMS}next> "ready"'

    def replace(self, changes: Iterable[Change], progress: Callable[[int], None]) -> None:
        self.tidy()
        Sender(self._next, occupied=False).send(changes, progress)
        self._store.update([Insert(self._marks, f"{self._mark} .\n".encode())])
        confirm(self.is_due)
        self.finish()

    def is_due(self) -> bool:
        return self._holds_anything(self._marks)

    def finish(self) -> None:
        """MOVE would empty the graph if it were sent twice, and some stores let readers see it empty meanwhile.

        So what is new is added, and then what is old goes. Without the mark, neither does anything.
        """
        ready, operations = f"GRAPH <{self._marks}> {{ {self._mark} }}", []
        for target, source in ((self._live.published, self._next.published), (self._live.graph, self._next.graph)):
            old, new = f"GRAPH <{target}> {{ ?s ?p ?o }}", f"GRAPH <{source}> {{ ?s ?p ?o }}"
            operations += [
                f"INSERT {{ {old} }} WHERE {{ {ready} {new} FILTER NOT EXISTS {{ {old} }} }}",
                f"DELETE {{ {old} }} WHERE {{ {ready} {old} FILTER NOT EXISTS {{ {new} }} }}",
            ]
        self._do([*operations, f"DROP SILENT GRAPH <{self._marks}>"], lambda: not self.is_due())
        self._drop_next()

    def tidy(self) -> None:
        """Remove what a replacement that was stopped has left."""
        if self._has_leftovers():
            self._drop_next()

    def _drop_next(self) -> None:
        drops = [f"DROP SILENT GRAPH <{graph}>" for graph in (self._next.published, self._next.graph)]
        self._do(drops, lambda: not self._has_leftovers())

    def _do(self, operations: list[str], done: Callable[[], bool]) -> None:
        """Work on a whole graph can outlast the connection and still be done, so wait for its outcome."""
        try:
            self._store.update(operations, slow=True)
        except NoAnswer:
            deadline, wait = time.monotonic() + self._store.patience, 0.1
            while not done():
                if time.monotonic() > deadline:
                    raise
                time.sleep(wait := min(2 * wait, 5))
        confirm(done)

    def _has_leftovers(self) -> bool:
        return self._holds_anything(self._next.graph) or self._holds_anything(self._next.published)

    def _holds_anything(self, graph: str) -> bool:
        return Digests(self._store, graph).published_anything()
