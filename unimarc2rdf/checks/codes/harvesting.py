"""The findings that `harvest` gives about its source."""

from ...findings import Kind

KINDS = [
    Kind("version-older", "warning", "The source sent an older version of a record than the mirror has.", urgent=True),
    Kind("record-unnumbered", "warning", "A record has no 001, so the mirror cannot keep it once it is deleted."),
    Kind("deletion-unplaced", "warning", "An item is deleted whose 001 is not known, so it stays.", urgent=True),
    Kind("deletions-untold", "warning", "An OAI-PMH service says that it does not tell of deleted records."),
    Kind("source-empty", "warning", "A service that was asked for all its records lists none.", urgent=True),
    Kind("start-inferred", "info", "A mirror that was filled from files goes on by OAI-PMH from the date named."),
]
