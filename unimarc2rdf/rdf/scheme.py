"""The concept scheme: its title, publisher, licence and date, and its top concepts."""

from collections.abc import Iterator
from itertools import islice

from ..mapping.addresses import Addresses, is_iri
from ..model import Statement, Text
from .graph import Unit, node

_TOPS_A_UNIT = 1000


def scheme_unit(addresses: Addresses, titles: list[Text], publisher: str, licence: str, newest: str) -> Unit:
    """A publisher or a licence is published as an address if it is one, else as text."""
    said: list[Statement] = [("rdf:type", "skos:ConceptScheme")]
    said += [(term, title) for term in ("skos:prefLabel", "dct:title") for title in titles]
    for term, value in (("dct:publisher", publisher), ("dct:license", licence)):
        if value:
            said.append((term, value if "://" in value and is_iri(value) else (value, "")))
    if newest:
        said.append(("dct:modified", (newest, "xsd:dateTime" if "T" in newest else "xsd:date")))
    return Unit("scheme", addresses.scheme, [node(addresses.scheme, said)])


def top_units(addresses: Addresses, names: Iterator[str]) -> Iterator[Unit]:
    while some := list(islice(names, _TOPS_A_UNIT)):
        said: list[Statement] = [("skos:hasTopConcept", addresses.concept(name)) for name in some]
        yield Unit("tops", addresses.scheme, [(addresses.scheme, said)])
