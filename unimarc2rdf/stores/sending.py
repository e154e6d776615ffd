"""Writes changes in batches, in an order that leaves the next push able to finish after a stop at any point.

A request notes the units that it is about to write, clears them, inserts their triples, stores their states, and
last removes the note of an earlier request. Reading the notes back thus confirms that all of it was done.
"""

import time
import uuid
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from multiprocessing.pool import AsyncResult, ThreadPool

from ..errors import StoreError
from .base import MOST_VALUES, Insert, NoAnswer, Operation, Store
from .digests import SKOS, TERMS, Digests
from .ledger import Change
from .parcels import state_id
from .whole.census import Census
from .whole.lookalikes import meet_lookalikes

CONFIRMATION_WAITS = (0.0, 0.2, 1.0)  # for a query service that lags a little behind the updates


def confirm(check: Callable[[], bool]) -> None:
    for wait in CONFIRMATION_WAITS:
        time.sleep(wait)
        if check():
            return
    raise StoreError(
        "The store answered an update with success, but what was sent is not in it: nothing of that was stored. "
        "Check that --update-endpoint is the store's address for updates and not a login page or a proxy, and "
        "that --endpoint reads the same repository, with the right to read all its graphs."
    )


def work_slowly(store: Store, operations: list[str], done: Callable[[], bool]) -> None:
    """Work on a whole graph can outlast the connection and still be done, so wait for its outcome."""
    try:
        store.update(operations, slow=True)
    except NoAnswer:
        deadline, wait = time.monotonic() + store.patience, 0.1
        while not done():
            if time.monotonic() > deadline:
                raise
            time.sleep(wait := min(2 * wait, 5))
    confirm(done)


def drop_graphs(store: Store, graphs: list[str]) -> None:
    drops = [f"DROP SILENT GRAPH <{graph}>" for graph in graphs]
    work_slowly(store, drops, lambda: not any(Census(store, graph).holds_anything() for graph in graphs))


class Sender:
    """With `occupied`, the graph may hold triples about units that have no state, so these are cleared too."""

    def __init__(self, digests: Digests, occupied: bool) -> None:
        self._digests, self._store, self._graph = digests, digests.store, digests.published
        self._occupied = occupied

    def send(self, changes: Iterable[Change], progress: Callable[[int], None], settled: Sequence[str] = ()) -> None:
        """`settled` are the notes of earlier pushes, which go when all is written."""
        under_way: deque[tuple[AsyncResult[str], int]] = deque()
        notes: list[str] = []
        done = lanes = 0

        def wait(leaving: int) -> None:
            nonlocal done
            while len(under_way) > leaving:
                result, units = under_way.popleft()
                notes.append(result.get())
                progress(done := done + units)

        # Its threads, unlike an executor's, do not hold up the program after Ctrl-C.
        with ThreadPool(self._store.lanes) as threads:
            try:
                for batch in self._batches(changes):
                    # Only among units that the store does not have yet is the order of no account.
                    before, lanes = lanes, 1 if any(change.stored for change in batch) else self._store.lanes
                    wait(max(min(before, lanes) - 1, 0))
                    under_way.append((threads.apply_async(self._write, (batch, notes[:])), len(batch)))
                    notes.clear()
                wait(0)
            except Exception:
                for result, _ in under_way:
                    result.wait()
                raise
        if notes := [*notes, *settled]:
            self._store.update(list(clear(self._digests.graph, notes)))
            confirm(lambda: self._digests.noted().isdisjoint(notes))

    def _batches(self, changes: Iterable[Change]) -> Iterator[list[Change]]:
        batch: list[Change] = []
        triples = size = 0
        for change in changes:
            lines, length = change.triples.count(b"\n") + 2, _size(change)
            if batch and (triples + lines > self._store.batch_triples or size + length > self._store.batch_bytes):
                yield batch
                batch, triples, size = [], 0, 0
            batch.append(change)
            triples, size = triples + lines, size + length
        if batch:
            yield batch

    def _write(self, batch: list[Change], before: list[str]) -> str:
        """Takes the notes of requests that are confirmed, and returns its own."""
        digests, graph = self._digests, self._graph
        units = [change.unit for change in batch if change.unit]
        cleared = [change.unit for change in batch if change.unit and (change.stored or self._occupied)]
        top = f"<{SKOS}hasTopConcept>"
        triples = b"".join([change.triples for change in batch])
        subjects = [subject for unit in cleared for subject in unit.subjects]
        steps: list[list[Operation]] = [[Insert(graph, piece)] for piece in self._pieces(triples)]
        clearing = [
            *clear(graph, subjects, but=top),
            *_delete(graph, f"?s {top} ?o", "?o", [unit.address for unit in cleared if unit.kind != "scheme"]),
        ]
        large = len(batch) == 1 and _size(batch[0]) > self._store.batch_bytes
        if large or meet_lookalikes(self._store, graph, triples, subjects):
            steps[:0] = [[operation] for operation in clearing]
        else:
            steps[0][:0] = clearing
        states = [change.state for change in batch if change.state]
        outdated = {f"{TERMS}state-{id}" for change in batch for id in change.outdated}
        garbled = outdated and outdated & {f"{TERMS}state-{state_id(state)}" for state in states}
        steps[-1] += [*clear(digests.graph, sorted(garbled)), digests.add_states(states)]
        for step in steps:
            note = f"{TERMS}note-{uuid.uuid4().hex}"
            gone = [*sorted(outdated - garbled), *before] if step is steps[-1] else before
            operations = [digests.add_note(note, units), *step, *clear(digests.graph, gone)]
            self._store.update([one for one in operations if isinstance(one, str) or one.triples])
            confirm(lambda: digests.noted() & {note, *before} == {note})  # noqa: B023
            before = [note]
        return before[0]

    def _pieces(self, triples: bytes) -> Iterator[bytes]:
        """One piece, unless a single unit is more than a request should hold."""
        most_lines, most_bytes = self._store.batch_triples, self._store.batch_bytes
        start = end = lines = 0
        if len(triples) > most_bytes or triples.count(b"\n") > most_lines:
            while following := triples.find(b"\n", end) + 1:
                if lines and (lines == most_lines or following - start > most_bytes):
                    yield triples[start:end]
                    start, lines = end, 0
                end, lines = following, lines + 1
        yield triples[start:]


def _size(change: Change) -> int:
    """About how many bytes a change adds to a request: its triples and its state, its note, and what it deletes."""
    state = (change.state or "").encode()
    size = len(change.triples) + len(state) + state.count(b'"') + 110 * bool(state) + 64 * len(change.outdated)
    if unit := change.unit:
        address, parts = len(unit.address.encode()) + 3, sum(map(len, unit.parts)) + 5 * len(unit.parts)
        size += address * (3 + len(unit.parts)) + 2 * parts + 50
    return size


def clear(graph: str, subjects: Sequence[str], but: str = "") -> Iterator[str]:
    return _delete(graph, "?s ?p ?o", "?s", subjects, f"FILTER (?p != {but})" if but else "")


def _delete(graph: str, pattern: str, variable: str, addresses: Sequence[str], condition: str = "") -> Iterator[str]:
    quads = f"GRAPH <{graph}> {{ {pattern} }}"
    for start in range(0, len(addresses), MOST_VALUES):
        values = " ".join(f"<{address}>" for address in addresses[start : start + MOST_VALUES])
        yield f"DELETE {{ {quads} }} WHERE {{ VALUES {variable} {{ {values} }} {quads} {condition} }}"
