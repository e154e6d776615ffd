"""Reads all the rows of a query from a store that may cut its answers short."""

from collections.abc import Iterator

from ..errors import StoreError
from ..rdf.writers.base import quoted
from .base import CutShort, Store

_MOST_ROWS = 100_000


def rows_by_subject(store: Store, variables: str, where: str, count: int) -> Iterator[dict[str, str]]:
    """The `count` rows of a query that has one for each ?s.

    Sorting takes ten times as long as reading, so it is only for rows that one answer does not hold.
    """

    def page(condition: str, rest: str) -> list[dict[str, str]]:
        try:
            return store.select(f"SELECT {variables} WHERE {{ {where} {condition} }} {rest}", slow=True)
        except CutShort as cut:
            return cut.rows

    rows = page("", f"LIMIT {_MOST_ROWS}") if count else []
    if (read := len(rows)) < count:
        order, last, read = f"ORDER BY STR(?s) LIMIT {len(rows) or 1}", "", 0
        while read < count and (rows := page(f"FILTER (STR(?s) > {quoted(last)})", order)):
            yield from rows
            read, last = read + len(rows), rows[-1]["s"]
    else:
        yield from rows
    if read != count:
        raise StoreError(
            f"The store gave {read:,} rows where it had counted {count:,}: it cut its answer short, or the graph "
            "changed meanwhile. Is another push running?"
        )
