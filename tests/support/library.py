"""A library that pushes a few lines of record into a graph of its own."""

import itertools
import uuid

import pyoxigraph
from support.graphs import BASE, convert
from support.servers import plain

import unimarc2rdf
from unimarc2rdf.stores.embedded import open_snapshot

SKOS = "http://www.w3.org/2004/02/skos/core#"


def record(id, heading, *fields):
    return "\n".join([f"001 {id}", f"250 ##$a{heading}", *fields]) + "\n\n"


def topics(count, start=1):
    return "".join(record(number, f"Sujet {number}") for number in range(start, start + count))


def converted(*files, **options):
    return plain(convert(*files, **options).store)


def counts(summary):
    return summary.added, summary.changed, summary.unchanged, summary.removed


class Library:
    """It pushes through the relay if it has one, else into an embedded store."""

    def __init__(self, folder, relay=None):
        self.folder, self.relay = folder, relay
        self.graph, self.store = f"http://x.example/graph/{uuid.uuid4().hex}", folder / "store"
        self._files = itertools.count()

    def file(self, text):
        path = self.folder / f"{next(self._files)}.txt"
        path.write_text(text, encoding="utf-8")
        return path

    def push(self, *files, **options):
        target = self.relay.arguments() if self.relay else {"store": self.store}
        given = {"base_uri": BASE, "language": "fre", "graph": self.graph, **target, **options}
        return unimarc2rdf.push([self.file(text) for text in files], **given)

    def triples(self, graph=None):
        if self.relay:
            return self.relay.server.triples(graph or self.graph)
        with open_snapshot(self.store) as snapshot:
            return plain(snapshot.store.quads_for_pattern(None, None, None, pyoxigraph.NamedNode(graph or self.graph)))

    def update(self, text):
        """What someone else does to the store."""
        (self.relay.server if self.relay else pyoxigraph.Store(str(self.store))).update(text)
