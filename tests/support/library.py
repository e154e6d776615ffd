"""A library that pushes a few lines of record into a graph of its own."""

import itertools
import uuid
from contextlib import contextmanager
from unittest.mock import patch

import pyoxigraph
import pytest
from support.graphs import BASE, convert
from support.servers import plain

import unimarc2rdf
from unimarc2rdf.stores.embedded import EmbeddedStore, open_snapshot

SKOS = "http://www.w3.org/2004/02/skos/core#"


def record(id, heading, *fields):
    return "\n".join([f"001 {id}", f"250 ##$a{heading}", *fields]) + "\n\n"


def topics(count, start=1):
    return "".join(record(number, f"Sujet {number}") for number in range(start, start + count))


def converted(*files, **options):
    return plain(convert(*files, **options).store)


def counts(summary):
    return summary.added, summary.changed, summary.unchanged, summary.removed


def codes(summary):
    return {group.code for group in summary.findings}


def nth(number, words=""):
    """For `Library.failing`: the operation with these words that has this number, counted from 1."""
    numbers = itertools.count(1)
    return lambda text: words in text and next(numbers) == number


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

    def working(self, graph=None):
        """The triples as the next push finds them, whether or not a snapshot shows them."""
        if self.relay:
            return self.triples(graph)
        store = pyoxigraph.Store.read_only(str(self.store))
        return plain(store.quads_for_pattern(None, None, None, pyoxigraph.NamedNode(graph or self.graph)))

    def restore(self, *files, **options):
        """Someone loads the dump of these files in place of the graph."""
        dump = convert(*files, **options).ntriples.decode()
        self.update(f"DROP SILENT GRAPH <{self.graph}> ; INSERT DATA {{ GRAPH <{self.graph}> {{ {dump} }} }}")

    def delete(self, pattern):
        self.update(f"DELETE WHERE {{ GRAPH <{self.graph}> {{ {pattern} }} }}")

    @contextmanager
    def failing(self, when):
        """The store does one operation at a time, and fails for good at the first for which `when(text)` holds."""
        failed = []

        def fails(text):
            failed.extend([text] if not failed and when(text) else [])
            return bool(failed)

        def apply(store, operation, original=EmbeddedStore._apply):
            if fails(operation if isinstance(operation, str) else operation.triples.decode()):
                raise OSError("No space left on device")
            original(store, operation)

        def fault(request):
            operations = request.body.split(b" ;\n") if request.is_update else []
            done = list(itertools.takewhile(lambda one: not fails(one.decode()), operations))
            if done != operations:
                if done:
                    self.relay.forward(request.with_body(b" ;\n".join(done)))
                return 500, {}, b"No space left on device"

        with patch.object(self.relay, "fault", fault) if self.relay else patch.object(EmbeddedStore, "_apply", apply):
            yield

    def stopped(self, when, *files, **options):
        with self.failing(when), pytest.raises(unimarc2rdf.StoreError, match="No space left"):
            self.push(*files, **options)

    def update(self, text):
        """What someone else does to the store."""
        (self.relay.server if self.relay else pyoxigraph.Store(str(self.store))).update(text)
