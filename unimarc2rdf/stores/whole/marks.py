"""The mark of the last push in the digests graph: that it began, or that it finished and what it left."""

import uuid
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import msgspec

from ..digests import TERMS, Digests
from ..parcels import encode
from ..sending import clear, confirm
from .census import Tally

_KEYS, _LISTS = 2000, 10  # in one literal, and literals in one request


class Receipt(msgspec.Struct, frozen=True):
    """This is a stored format: see docs/push.md."""

    id: str  # of this push alone
    tally: Tally
    checked: bool  # the graph was known to be right when it was counted


class Standing(NamedTuple):
    """Each push that writes changes it. Digests that have no mark are neither finished nor unfinished."""

    subjects: frozenset[str]
    receipt: Receipt | None
    unfinished: bool
    mending: bool  # the graph was found damaged, and has not been written again to the end


class Marks:
    def __init__(self, digests: Digests) -> None:
        self._digests = digests

    def standing(self) -> Standing:
        rows = self._digests.select("?s ?p ?o", f"VALUES ?p {{ <{TERMS}began> <{TERMS}finished> }} ?s ?p ?o")
        began = {row["o"] for row in rows if row["p"] == f"{TERMS}began"}
        receipt = None
        if len(rows) == 1 and not began:
            try:
                receipt = msgspec.json.decode(rows[0]["o"], type=Receipt)
            except msgspec.DecodeError:
                began = {"mending"}
        return Standing(frozenset(row["s"] for row in rows), receipt, bool(rows) and not receipt, "mending" in began)

    def due(self) -> Iterator[str]:
        return (entry for row in self._digests.select("?o", f"?s <{TERMS}due> ?o") for entry in row["o"].split())

    def begin(self, due: Iterable[str] = (), mending: bool = False) -> None:
        """`due` are the records that the push is about to write."""
        subject, entries = f"{TERMS}push-{uuid.uuid4().hex}", iter(due)
        lists = iter(lambda: " ".join(islice(entries, _KEYS)), "")
        said = [("began", "mending" if mending else "writing"), *(("due", one) for one in islice(lists, _LISTS))]
        self._replace(subject, said, iter(lambda: [("due", one) for one in islice(lists, _LISTS)], []))

    def finish(self, tally: Tally, checked: bool) -> Receipt:
        receipt = Receipt(uuid.uuid4().hex, tally, checked)
        self._replace(f"{TERMS}push-{receipt.id}", [("finished", encode(receipt).decode())], ())
        return receipt

    def _replace(self, subject: str, said: list[tuple[str, str]], more: Iterable[list[tuple[str, str]]]) -> None:
        """The earlier marks go last."""
        digests, earlier = self._digests, sorted(self.standing().subjects)
        for following in more:
            digests.store.update([digests.add(subject, said)])
            said = following
        digests.store.update([digests.add(subject, said), *clear(digests.graph, earlier)])
        confirm(lambda: self.standing().subjects == {subject})
