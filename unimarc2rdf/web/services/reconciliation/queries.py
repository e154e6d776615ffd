"""A query as a client sends it, read into what it claims of a record."""

from dataclasses import dataclass, field

import msgspec

from ...pages.searching import MOST_QUERY
from ...visit import Visit
from . import years
from .identifiers import Identifier, identifier
from .properties import Properties, Property
from .years import Role, Year

MOST_GIVEN = 20  # values in the properties of one query


class Odd(Exception):
    """A cell that cannot be a name or a value."""


class _Matched(msgspec.Struct):
    """A cell of another column that is reconciled itself."""

    id: str | int
    name: str | None = None


_Value = str | int | float | bool | _Matched | None


class _Given(msgspec.Struct):
    pid: str
    v: _Value | list[_Value] = None


@dataclass
class Query:
    cell: str
    dates: list[list[Year]] = field(default_factory=list)  # for each, the years that it may be in
    identifiers: list[Identifier] = field(default_factory=list)
    others: list[tuple[Property, list[str]]] = field(default_factory=list)
    unreadable: bool = False  # a date or a number is given that can be neither confirmed nor refuted


def read(visit: Visit, properties: Properties, cell: object, given: object) -> Query:
    try:
        query = Query(_text(msgspec.convert(cell, str | int | float | None)))
        pairs = [(one.pid, _texts(one.v)) for one in msgspec.convert(given or [], list[_Given])]
    except (msgspec.ValidationError, UnicodeError) as error:
        raise Odd from error
    if sum(len(texts) or 1 for _, texts in pairs) > MOST_GIVEN:
        raise Odd
    vocabulary = visit.site.vocabulary
    roles: dict[str, Role] = {}
    for entity in vocabulary.mapping.entities.values():
        roles |= {entity.attributes.get("start", ""): "began", entity.attributes.get("end", ""): "ended"}
    for name, texts in pairs:
        if not texts or not (known := properties.named(name)):
            continue
        if known.agency or known.term in properties.identities.terms:
            found = [identifier(text, vocabulary.agencies, known.agency) for text in texts]
            query.identifiers += [one for one in found if not one.mistyped]
            query.unreadable |= any(one.mistyped for one in found)
        elif known.term not in roles:
            query.others.append((known, texts))
        elif date := [year for text in texts for year in years.in_date(text, roles[known.term])]:
            query.dates.append(date)
        else:
            query.unreadable |= any(map(str.isdigit, "".join(texts)))
    return query


def _texts(given: _Value | list[_Value]) -> list[str]:
    values = given if isinstance(given, list) else [given]
    pairs = ((one.id, one.name) if isinstance(one, _Matched) else (one,) for one in values)
    return [text for pair in pairs for one in pair if (text := _text(one))]


def _text(value: object) -> str:
    """A spreadsheet makes 1804.0 of a year."""
    text = "" if value is None else str(value).strip()
    text.encode()  # half a surrogate pair is no text
    if len(text) > MOST_QUERY:
        raise Odd
    return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text
