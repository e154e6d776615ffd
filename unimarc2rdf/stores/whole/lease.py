"""Keeps a second push from writing to a graph at an endpoint.

A push stores a lease of its own and then reads all of them, so of two that do this at once at least one sees the other.
"""

import os
import socket
import threading
import uuid
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from time import sleep, time

import msgspec

from ...errors import StoreError
from ..base import NoAnswer, Operation, Store
from ..digests import TERMS, Digests
from ..parcels import digest_of, encode
from ..sending import clear, confirm

_SHORTEST = 60.0  # seconds
_PROBE = "Félidés Ж 東"
_held: set[str] = set()  # the subjects of the leases of this process


class Lease(msgspec.Struct):
    """This is a stored format: see docs/push.md."""

    until: int
    machine: str
    process: int
    started: str
    probe: str = ""  # comes back as it was sent only if the store reads UTF-8


class Leased:
    """A store that is written under the lease of one graph. The first update takes it, and later ones renew it."""

    def __init__(self, store: Store, graph: str) -> None:
        self._store, self._digests = store, Digests(store, graph)
        self._subject, self._until, self._own = "", 0, list[str]()
        self._lock = threading.Lock()
        self.batch_triples, self.batch_bytes, self.patience = store.batch_triples, store.batch_bytes, store.patience

    @property
    def shared(self) -> bool:
        return self._store.shared

    @property
    def epoch(self) -> str:
        return self._store.epoch

    @property
    def lanes(self) -> int:
        return self._store.lanes

    def select(self, query: str, slow: bool = False) -> list[dict[str, str]]:
        return self._store.select(query, slow)

    def update(self, operations: Sequence[Operation], slow: bool = False, deadline: float | None = None) -> None:
        self.hold(slow)
        self._store.update(operations, slow, self._until if self.shared else deadline)

    def refuse_if_taken(self) -> None:
        if self.shared:
            self._refuse(self._rivals(self._leases()))

    def hold(self, slow: bool = False) -> None:
        """For long enough to send one update, and to wait for its outcome."""
        term = max(self.patience * (3 if slow else 1), _SHORTEST)
        with self._lock:
            if self.shared and (slow or self._until - time() < term * 0.75):
                self._take(int(time() + term))

    def __enter__(self) -> "Leased":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        """A lease that cannot be given back runs out. It also stays while an update may be under way."""
        _held.difference_update(self._own)
        if self._own and not isinstance(error, NoAnswer):
            with suppress(StoreError):
                self._store.update(list(clear(self._digests.graph, self._own)), deadline=0 if error else None)

    def _take(self, until: int) -> None:
        subject = f"{TERMS}lease-{uuid.uuid4().hex}"
        lease = Lease(until, _machine(), os.getpid(), _started(os.getpid()) or "", _PROBE)
        _held.add(subject)
        try:
            self._store.update([self._digests.add(subject, [("lease", encode(lease).decode())], versioned=False)])
        except BaseException:
            _held.discard(subject)
            raise
        self._own.append(subject)
        leases: dict[str, Lease] = {}
        confirm(lambda: subject in (leases.update(self._leases()) or leases))
        if leases[subject].probe != _PROBE:
            raise StoreError(
                f'The store does not read updates as UTF-8: it made "{ascii(leases[subject].probe)[1:-1][:80]}" of '
                f'"{_PROBE}". No record was written. Set the store, or the proxy before it, to UTF-8.'
            )
        if self._subject and self._subject not in leases:
            raise StoreError(f"Another push took {self._digests.published} over while this one stalled. Push again.")
        if (rivals := self._rivals(leases)) and subject < min(rivals):  # of two at once, the other gives way
            sleep(1)
            rivals = self._rivals(self._leases())
        self._refuse(rivals)
        if earlier := sorted(leases.keys() - {subject}):
            self._store.update(list(clear(self._digests.graph, earlier)))
        self._subject, self._until = subject, until

    def _leases(self) -> dict[str, Lease]:
        leases = {}
        for row in self._digests.select("?s ?o", f"?s <{TERMS}lease> ?o"):
            try:
                leases[row["s"]] = msgspec.json.decode(row["o"], type=Lease)
            except msgspec.DecodeError:
                leases[row["s"]] = Lease(0, "", 0, "")
        return leases

    def _rivals(self, leases: dict[str, Lease]) -> dict[str, Lease]:
        return {name: one for name, one in leases.items() if name not in self._own and _is_live(name, one)}

    def _refuse(self, rivals: dict[str, Lease]) -> None:
        for lease in rivals.values():
            where = f"process {lease.process} of this machine" if lease.machine == _machine() else "on another machine"
            until = datetime.fromtimestamp(min(lease.until, 2**33), UTC)
            raise StoreError(
                f"Another push ({where}) is writing to {self._digests.published}. Wait for it. "
                f"If it has died, its lease runs out at {until:%Y-%m-%d %H:%M:%S} UTC."
            )


def _is_live(subject: str, lease: Lease) -> bool:
    if lease.until < time():
        return False
    if lease.machine != _machine():
        return True
    return subject in _held if lease.process == os.getpid() else _started(lease.process) in ("", lease.started)


def _machine() -> str:
    """The same wherever a process number means the same process. It is a digest, since anyone may read the store."""
    names = [socket.gethostname()]
    with suppress(OSError):
        names.append(os.readlink("/proc/self/ns/pid"))
    with suppress(OSError):
        names.append(Path("/etc/machine-id").read_text("latin-1"))
    return digest_of(encode(names))


def _started(process: int) -> str | None:
    """When a process began, in the system's own terms: "" if that is not known, and None if it has ended."""
    with suppress(OSError):
        state, *fields = Path(f"/proc/{process}/stat").read_text("latin-1").rpartition(")")[2].split()
        return None if state in "ZX" else fields[18]
    if os.name == "posix":  # on Windows, this would end the process
        try:
            os.kill(process, 0)
        except (ProcessLookupError, OverflowError):
            return None
        except PermissionError:
            pass
    return ""
