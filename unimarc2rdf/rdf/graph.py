"""Triples as plain tuples, grouped by subject and by the unit that they belong to."""

from itertools import chain
from typing import Literal

from msgspec import Struct

from ..model import Statement

# The address of a subject, and all that is said of it: no statement twice, and those of one property together.
Node = tuple[str, list[Statement]]


class Unit(Struct, gc=False):
    """The subjects that are written, replaced and removed together. The first is at `address`.

    The scheme's skos:hasTopConcept statements come apart from the rest of it, in any number of units of the
    kind "tops"; each mirrors the skos:topConceptOf of a record.
    """

    kind: Literal["scheme", "tops", "record", "placeholder"]
    address: str
    nodes: list[Node]


def node(address: str, statements: list[Statement]) -> Node:
    """The statements without repeats, those of one property together, and otherwise in their order."""
    if len(dict(statements)) == len(statements):
        return address, statements
    grouped: dict[str, list[Statement]] = {}
    for statement in dict.fromkeys(statements):
        if statement[0] in grouped:
            grouped[statement[0]].append(statement)
        else:
            grouped[statement[0]] = [statement]
    return address, [*chain.from_iterable(grouped.values())]
