"""Whatever went before, a full push leaves what `convert` writes."""

import contextlib
import tempfile
from pathlib import Path
from unittest.mock import patch

import pyoxigraph
from hypothesis import given, settings
from hypothesis import strategies as st
from support.drawn import files, ids, profiles, text
from support.library import Library, converted, counts
from support.servers import plain

from unimarc2rdf import StoreError
from unimarc2rdf.stores import target
from unimarc2rdf.stores.embedded import EmbeddedStore


class Stoppable(EmbeddedStore):
    """Oxigraph in memory. Like Virtuoso it does the operations of a request one by one, and can stop after any."""

    batch_triples = 25
    shown = ""
    graphs = property(lambda self: {})

    def __init__(self):
        self._store, self._folder, self.left = pyoxigraph.Store(), "memory", None

    def update(self, operations, slow=False, deadline=None):
        for operation in operations:
            if self.left == 0:
                raise StoreError("stopped")
            self.left = self.left and self.left - 1
            self._apply(operation)

    def publish(self, graph, scheme):
        pass

    def close(self):
        pass


class Nights(Library):
    def __init__(self, folder):
        super().__init__(folder)
        self.memory = Stoppable()

    def push(self, *files, stop=None, **options):
        self.memory.left = stop
        with patch.object(target, "_endpoint", return_value=self.memory):
            return super().push(*files, store=None, endpoint="memory", **options)

    def triples(self):
        return plain(self.memory._store.quads_for_pattern(None, None, None, pyoxigraph.NamedNode(self.graph)))


@contextlib.contextmanager
def nights():
    with tempfile.TemporaryDirectory() as folder:
        yield Nights(Path(folder))


@settings(max_examples=25)
@given(st.lists(st.tuples(files, st.sets(ids, max_size=2), profiles), min_size=2, max_size=4))
def test_after_each_full_push_the_graph_equals_the_dump(steps):
    file = {}
    with nights() as library:
        for edits, gone, profile in steps:
            went = gone & file.keys() - edits.keys()
            file = {id: fields for id, fields in file.items() if id not in went} | edits
            library.push(text(file), profile=profile, prune=bool(went), force=bool(went))
            assert library.triples() == converted(text(file), profile=profile)


@settings(max_examples=25)
@given(files, st.lists(st.tuples(files, st.sampled_from(["prune", "replace", None]), st.integers(0, 30)), max_size=3))
def test_a_full_push_puts_right_any_parts_and_stopped_pushes(file, steps):
    with nights() as library:
        library.push(text(file), profile="full")
        for other, manner, stop in steps:
            with contextlib.suppress(StoreError):
                library.push(
                    text(other), stop=stop, profile="full", **({manner: True, "force": True} if manner else {})
                )
        library.push(text(file), prune=True, force=True)
        assert library.triples() == converted(text(file))
        assert counts(library.push(text(file), stop=0)) == (0, 0, len(file), 0)


@settings(max_examples=25)
@given(files, st.data())
def test_a_part_of_the_file_writes_nothing(file, data):
    part = {id: file[id] for id in data.draw(st.lists(st.sampled_from(sorted(file)), min_size=1))}
    with nights() as library:
        library.push(text(file))
        assert counts(library.push(text(part), stop=0)) == (0, 0, len(part), 0)


@settings(max_examples=20)
@given(files, files, st.integers(0, 20))
def test_a_stopped_update_is_finished_by_running_it_again(file, update, stop):
    with nights() as calm, nights() as stopped:
        for library in (calm, stopped):
            library.push(text(file))
        with contextlib.suppress(StoreError):
            stopped.push(text(update), stop=stop)
        for library in (calm, stopped):
            library.push(text(update))
        assert stopped.triples() == calm.triples()


def test_a_push_can_stop_after_any_operation():
    old = "001 1\n200 #1$aSand\n400 #1$aDupin\n500 #1$aChopin\n\n001 2\n250 ##$aChats\n550 ##$33$5h\n\n"
    new, third = old.replace("Dupin", "Aurore").replace("001 2", "001 3"), "001 1\n250 ##$aSable\n"
    for manner in ("prune", "replace"):
        for stop in range(100):
            with nights() as library:
                library.push(old, profile="full")
                with contextlib.suppress(StoreError):
                    library.push(new, stop=stop, profile="full", force=True, **{manner: True})
                    break
                library.push(third, prune=True, force=True)
                assert library.triples() == converted(third), (manner, stop)
        assert 5 < stop < 99
