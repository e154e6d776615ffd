"""Triples as plain tuples, grouped by subject and by the unit that they belong to."""

from typing import Literal, NamedTuple

from ..model import Statement

# The address of a subject, and all that is said of it: no statement twice, and those of one property together.
Node = tuple[str, list[Statement]]


class Unit(NamedTuple):
    """The subjects that are written, replaced and removed together. The first is at `address`.

    The scheme's skos:hasTopConcept statements come apart from the rest of it, in any number of units of the
    kind "tops"; each mirrors the skos:topConceptOf of a record.
    """

    kind: Literal["scheme", "tops", "record", "placeholder"]
    address: str
    nodes: list[Node]


def node(address: str, statements: list[Statement]) -> Node:
    """The statements without repeats, those of one property together, and otherwise in their order."""
    terms = [term for term, _ in statements]
    if len(set(terms)) == len(terms):
        return address, statements
    grouped: dict[str, dict[Statement, None]] = {}
    for statement in statements:
        if statement[0] in grouped:
            grouped[statement[0]][statement] = None
        else:
            grouped[statement[0]] = {statement: None}
    return address, [statement for group in grouped.values() for statement in group]
