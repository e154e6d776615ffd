"""The findings that `push` gives about the store."""

from ...findings import Kind

KINDS = [
    Kind(
        "cache-unwritable", "warning", "The cache of a mirror cannot be saved, so the next `push` is slow.", urgent=True
    ),
    Kind(
        "graph-damaged",
        "warning",
        "Something other than `push` has changed the graph. A push of the full file sends every record again.",
        urgent=True,
    ),
    Kind("graph-foreign", "warning", "The graph holds triples that no `push` has written."),
    Kind("graph-second", "warning", "A new base starts a graph beside another that `push` keeps.", urgent=True),
    Kind(
        "search-unwritable",
        "warning",
        "The search index of a store cannot be written. The graph is whole.",
        urgent=True,
    ),
    Kind("swap-abandoned", "warning", "An earlier `--replace` could not be finished, and is given up.", urgent=True),
]
