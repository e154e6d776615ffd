"""The findings that `push` gives about the store."""

from ...findings import Kind

KINDS = [
    Kind("graph-damaged", "warning", "Records that `push` had sent are gone from the graph, so all are sent again."),
    Kind("graph-foreign", "warning", "The graph holds triples that no `push` has written."),
]
