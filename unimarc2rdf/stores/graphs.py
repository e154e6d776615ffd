"""The graphs that pushes keep in one store: listing them, removing one, and showing a folder's to its readers."""

from urllib.parse import unquote

from ..errors import StoreError
from .base import Store
from .digests import TERMS, Digests, beside
from .embedded import EmbeddedStore
from .sending import drop_graphs
from .swapping import Swap
from .whole.census import Census
from .whole.lease import Leased
from .whole.marks import Marks


def pushed_graphs(store: Store) -> list[str]:
    start = beside("", "digests")
    rows = store.select(f"SELECT DISTINCT ?g WHERE {{ GRAPH ?g {{ <{TERMS}graph> <{TERMS}format> ?o }} }}")
    graphs = [unquote(row["g"].removeprefix(start)) for row in rows if row["g"].startswith(start)]
    return sorted(graph for graph in graphs if not graph.startswith(beside("", "next")))


def drop_graph(store: Store, graph: str, dry_run: bool) -> int:
    """Remove a graph with all that serves it, and say how many records it had."""
    with Leased(store, graph) as leased:
        digests = Digests(leased, graph)
        known = {*pushed_graphs(store), *(store.graphs if isinstance(store, EmbeddedStore) else ())}
        if graph not in known and not Swap(digests).has_leftovers():
            others = f" Name one with --graph: {', '.join(sorted(known))}" if known else ""
            raise StoreError(f"The store has no graph {graph} that a push has written. Nothing was removed.{others}")
        leased.refuse_if_taken()
        records = Census(store, graph).records()
        if not dry_run:
            Marks(digests).begin(mending=True)
            Swap(digests).discard()
            drop_graphs(leased, [graph])
            drop_graphs(leased, [digests.graph])  # last, so that a drop that stops can be finished
            show(store, graph, None)
        return records


def show(store: Store, graph: str, scheme: str | None) -> None:
    """Take the snapshot of a folder. It holds all the graphs, so none of them may be half written."""
    if not isinstance(store, EmbeddedStore):
        return
    for other in sorted(store.graphs.keys() - {graph}):
        digests = Digests(store, other)
        if Marks(digests).standing().unfinished or digests.noted() or Swap(digests).is_due():
            raise StoreError(
                f"This work is done, but the site cannot show it: a push to {other} in the same folder has stopped "
                f"halfway. Finish that push, or remove its graph with --drop --graph {other}. Then run this again."
            )
    store.publish(graph, scheme)
