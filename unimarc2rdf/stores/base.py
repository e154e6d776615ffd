"""What a push needs of a triple store."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from ..errors import StoreError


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
    lanes: int  # how many updates may be under way at once
    patience: float  # seconds to wait for the outcome of a slow update that got no answer

    def select(self, query: str) -> list[dict[str, str]]:
        """The text or address of each bound variable, row by row. The store may cut the rows short."""

    def update(self, operations: Sequence[Operation], slow: bool = False) -> None:
        """Do the operations in order, though not as one transaction. `slow` ones work on whole graphs."""


class NoAnswer(StoreError):
    """A slow update was sent, and may still be done. It was not sent again."""
