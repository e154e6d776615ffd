"""Nights of every kind, in any order, against the embedded store and a real Oxigraph."""

import contextlib
import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule, run_state_machine_as_test
from support.drawn import files, ids, text
from support.graphs import BASE
from support.library import SKOS, Library, codes, converted, nth

from unimarc2rdf import StoreError
from unimarc2rdf.stores.embedded import EmbeddedStore
from unimarc2rdf.stores.endpoint import Endpoint

# More nights are played with UNIMARC2RDF_NIGHTS=200.
EXAMPLES = int(os.environ.get("UNIMARC2RDF_NIGHTS", 8))
# Any operation, or one that inserts records that have just been cleared.
stops = st.tuples(st.integers(1, 30)) | st.tuples(st.integers(1, 2), st.just("#inScheme>"))
cuts = st.none() | stops
LABELS = (SKOS + "prefLabel", SKOS + "altLabel")


def counted(triples):
    """As much of a graph as the manual says that a push counts."""
    return len(triples), sorted(o[0] for _, p, o in triples if p in LABELS)


class Nights(RuleBasedStateMachine):
    def __init__(self, folder, relay):
        super().__init__()
        self.library = Library(Path(tempfile.mkdtemp(dir=folder)), relay)
        self.catalogue, self.dumps = {}, []
        self.owed = set()  # the records that the graph must have when a push has returned
        self.stopped = self.edited = False  # since the last push that returned, and the last full one

    def push(self, file, cut, second, **options):
        """Whether it returned."""
        library, refusals = self.library, []

        def meanwhile(stage, done, total):
            if second and stage == "sending" and not refusals and not cut:
                with pytest.raises(StoreError, match="Another push") as refusal:
                    library.push(text(second))
                refusals.append(refusal)

        try:
            with library.failing(nth(*cut)) if cut else contextlib.nullcontext():
                summary = library.push(text(file), progress=meanwhile, **options)
        except StoreError as error:
            if "No space left" not in str(error):
                assert not options and (self.stopped or self.edited) and "--prune" in str(error)
                return False
            self.stopped = True
            if options:
                self.owed &= file.keys()
            return False
        assert self.edited or self.stopped or "graph-damaged" not in codes(summary)
        self.owed = set(file) if options else self.owed | file.keys()
        self.stopped = False
        said = {(s, p) for s, p, _ in library.triples()}
        for term in ("prefLabel", "inScheme"):
            assert {id for id in self.owed if (BASE + id, SKOS + term) not in said} == set()
        return True

    @initialize(file=files, cut=cuts)
    def first_load(self, file, cut):
        self.catalogue = file
        if not self.push(file, cut, None) and self.library.working():
            self.owed = set(file)
        self.dumps.append(text(file))

    @rule(
        edits=files, gone=st.sets(ids), manner=st.sampled_from(["prune", "replace"]), cut=cuts, second=st.none() | files
    )
    def full_file(self, edits, gone, manner, cut, second):
        self.catalogue = {id: one for id, one in self.catalogue.items() if id not in gone} | edits
        self.dumps.append(text(self.catalogue))
        if self.push(self.catalogue, cut, second, force=True, **{manner: True}):
            assert self.library.triples() == converted(text(self.catalogue))
            self.edited = False

    @rule(edits=files, cut=cuts, second=st.none() | files)
    def part(self, edits, cut, second):
        self.catalogue |= edits
        self.push(edits, cut, second)

    @rule(edits=files, cut=stops, update=files)
    def part_after_a_stop(self, edits, cut, update):
        self.full_file(edits, set(), "prune", cut, None)
        self.part(dict([min(update.items())]), None, None)

    @rule(id=st.none() | ids)
    def remove_records(self, id):
        self.library.delete(f"<{BASE}{id}> ?p ?o" if id else "?s ?p ?o")
        self.edited = True

    @precondition(lambda self: not self.stopped and not self.edited)
    @rule(id=ids, term=st.sampled_from(["prefLabel", "broader", "topConceptOf"]))
    def delete_triples(self, id, term):
        self.library.delete(f"<{BASE}{id}> <{SKOS}{term}> ?o")
        self.edited = True

    @precondition(lambda self: not self.stopped and not self.edited)
    @rule(data=st.data())
    def restore_a_dump(self, data):
        dump = data.draw(st.sampled_from(self.dumps))
        if counted(converted(dump)) != counted(self.library.working()):
            self.library.restore(dump)
            self.edited = True

    def teardown(self):
        if self.catalogue:
            self.full_file({}, set(), "prune", None, None)


@pytest.mark.parametrize("library", ["embedded", "oxigraph"], indirect=True)
def test_no_record_is_missing_after_any_push_that_returns(library, monkeypatch):
    for store in (EmbeddedStore, Endpoint):
        monkeypatch.setattr(store, "batch_triples", 30)
    # Shrinking would take many minutes.
    limits = settings(max_examples=EXAMPLES, stateful_step_count=6, phases=[Phase.generate])
    run_state_machine_as_test(lambda: Nights(library.folder, library.relay), settings=limits)
