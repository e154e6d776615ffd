"""What a push needs of a triple store."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from ..errors import StoreError

MOST_VALUES = 1000  # addresses in one VALUES; Virtuoso takes 4,094


class Insert(NamedTuple):
    """Triples to add to a graph, as N-Triples."""

    graph: str
    triples: bytes


# Any other operation is SPARQL 1.1 Update. Each may be done twice without harm.
Operation = Insert | str


class Store(Protocol):
    # How much one call of `update` should insert at most.
    batch_triples: int
    batch_bytes: int
    patience: float  # seconds to wait for a slow request, and for the outcome of an update that got no answer

    @property
    def lanes(self) -> int:
        """How many updates may be under way at once."""

    @property
    def epoch(self) -> str:
        """A name that stays the same for as long as nothing but pushes write to it; "" if that cannot be told."""

    @property
    def shared(self) -> bool:
        """Whether another push could write to it at the same time."""

    def select(self, query: str, slow: bool = False) -> list[dict[str, str]]:
        """The text or address of each bound variable, row by row. `slow` queries look at whole graphs."""

    def update(self, operations: Sequence[Operation], slow: bool = False, deadline: float | None = None) -> None:
        """Do the operations in order, though not as one transaction. `slow` ones work on whole graphs.

        After a failure they are not sent again unless that would end by `deadline`, a time as of `time.time`.
        """


class CutShort(StoreError):
    """The store says that it has left rows out of its answer."""

    def __init__(self, message: str, rows: Sequence[dict[str, str]] = ()) -> None:
        super().__init__(message)
        self.rows = list(rows)


class NoAnswer(StoreError):
    """A slow update was sent, and may still be done. It was not sent again."""
