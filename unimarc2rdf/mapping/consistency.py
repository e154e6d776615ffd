"""Checks that whatever a mapping names exists, so that a slip stops the run and never reaches the graph."""

import re
from collections.abc import Collection, Iterator

from ..settings.tomlfile import Fault, nearest
from .addresses import is_iri
from .conventions import compiled
from .positions import coded_values
from .schema import Agency, Dialect, Format, Mapping

_NAME = re.compile(r"[A-Za-z][\w-]*", re.ASCII).fullmatch  # safe in Turtle, in XML and as a JSON-LD key


def check(mapping: Mapping) -> None:
    for prefix, namespace in mapping.prefixes.items():
        if not _NAME(prefix) or prefix.lower().startswith("xml") or not is_iri(namespace) or namespace[-1] not in "/#":
            raise Fault(f"prefixes.{prefix} must be a simple word, and its address must end in / or #.")
    for key, term in terms(mapping):
        prefix, _, name = term.partition(":")
        if not _NAME(name):
            raise Fault(f"{key} must be a prefixed name such as 'skos:note', not {term!r}.")
        _one_of(f"{key}: the prefix", prefix, mapping.prefixes)
    taken = {*mapping.prefixes, "id", "type"}
    for term, key in mapping.keys.items():
        if not _NAME(key) or key in taken:
            raise Fault(f"keys.{term} must be a simple word that no other term or prefix has, not {key!r}.")
        taken.add(key)
    for name, kind in mapping.kinds.items():
        _one_of(f"kinds.{name}.entity", kind.entity, mapping.entities)
        _one_of(f"kinds.{name}.expression", kind.expression, mapping.kinds)
        _one_of(f"kinds.{name}.unreal", kind.unreal, mapping.kinds)
        _one_of(f"kinds.{name}.manuscript", kind.manuscript, mapping.kinds)
    for name, relationship in mapping.relationships.items():
        _one_of(f"relationships.{name}.refines", relationship.refines, mapping.relationships)
        _one_of(f"relationships.{name}.translated", relationship.translated, mapping.relationships)
        for pair in (*relationship.entities, *relationship.also):
            record, _, traced = pair.partition(" ")
            _one_of(f"relationships.{name}: the type", record, mapping.entities)
            _one_of(f"relationships.{name}: the type", traced or " ", [*mapping.entities, "agent", "none"])
    for table, row in (("kinds", "subdivided"), ("kinds", "topic"), ("kinds", "place"), ("relationships", "related")):
        if row not in getattr(mapping, table):
            raise Fault(f"{table}.{row} cannot be taken away.")
    for name, agency in mapping.agencies.items():
        _check_agency(name, agency)
    for name, dialect in mapping.dialects.items():
        _check_dialect(name, dialect, mapping)
        _check_habits(name, dialect)
        _check_formats(name, dialect)


def terms(mapping: Mapping) -> Iterator[tuple[str, str]]:
    """Every class and property that the mapping names, each with the key where it stands."""
    found = [(f"keys.{term}", term) for term in mapping.keys]
    found += [(f"kinds.{name}.class", kind.class_) for name, kind in mapping.kinds.items()]
    for name, entity in mapping.entities.items():
        found += [(f"entities.{name}", term) for term in (entity.class_, *entity.attributes.values())]
    for name, row in mapping.relationships.items():
        named = (row.variant, row.link, *row.entities.values(), *row.also.values())
        found += [(f"relationships.{name}", term) for term in named if term]
    for name, dialect in mapping.dialects.items():
        found += [
            (f"{name}.fields.{tag}.property", rule.property) for tag, rule in dialect.fields.items() if rule.property
        ]
        for table, codes in dialect.codes.items():
            found += [(f"{name}.codes.{table}.{code}", term) for code, term in codes.items() if ":" in term]
    return iter(found)


def _one_of(key: str, value: str, valid: Collection[str]) -> None:
    if value and value not in valid:
        raise Fault(f"{key} cannot be {value!r}. {nearest(value, valid)}")


def _check_agency(name: str, agency: Agency) -> None:
    key = f"agencies.{name}"
    if not _NAME(name) or name in ("heading", "address"):
        raise Fault(f"{key}: an agency is named by one simple word, other than 'heading' and 'address'.")
    try:
        re.compile(f"(?:{agency.number})")
        groups = [(re.compile(f"(?:{form})"), form) for form in agency.forms]
    except re.error as error:
        raise Fault(f"{key}: {error.pattern!r} is not a regular expression: {error}.") from error
    for pattern, form in groups:
        if pattern.groups not in (1, 2) or pattern.groupindex:
            raise Fault(f"{key}.forms: {form!r} needs the number in plain brackets. Write any others as (?: ).")
    if not agency.heading and not agency.thing:
        raise Fault(f"{key} needs an address: 'heading', 'thing' or both.")
    for template in filter(None, (agency.heading, agency.thing, agency.agent)):
        example = re.sub(r"\{(number|check|groups|short)\}", "1", template)
        if example == template or not is_iri(example):
            raise Fault(f"{key}: {template!r} must be an absolute address with {{number}} in it.")


def _check_dialect(name: str, dialect: Dialect, mapping: Mapping) -> None:
    attributes = {attribute for entity in mapping.entities.values() for attribute in entity.attributes}
    for tag, rule in dialect.fields.items():
        key = f"{name}.fields.{tag}"
        if len(tag) != 3:
            raise Fault(f"{key}: a tag has three characters, such as 950 or 95-.")
        _one_of(f"{key}.heading", rule.heading, dialect.headings)
        _one_of(f"{key}.named", rule.named, mapping.relationships)
        _one_of(f"{key}.relationship", rule.relationship, mapping.relationships)
        _one_of(f"{key}.attribute", rule.attribute, attributes)
        for code, attribute in rule.attributes.items():
            _one_of(f"{key}.attributes.{code}", attribute, attributes)
        _one_of(f"{key}.agency", rule.agency, mapping.agencies)
        if any(len(code) != 1 for code in rule.parallels):
            raise Fault(f'{key}.parallels needs a language for each subfield code, as in {{ b = "eng" }}.')
    for heading, pattern in dialect.headings.items():
        key = f"{name}.headings.{heading}"
        for kind in (pattern.kind, *pattern.first_indicator.values()):
            _one_of(f"{key}: the kind", kind or " ", mapping.kinds)
        _one_of(f"{key}.name", pattern.name, dialect.headings)
        _one_of(f"{key}.title", pattern.title, dialect.headings)
        if bool(pattern.name) != bool(pattern.title):
            raise Fault(f"{key} needs both 'name' and 'title', or neither.")
    for table, codes in dialect.relationships.items():
        for code, relationship in codes.items():
            _one_of(f"{name}.relationships.{table}.{code}", relationship or " ", mapping.relationships)


def _check_habits(name: str, dialect: Dialect) -> None:
    for sign, pattern in dialect.filing_marks.items():
        if compiled(f"{name}.filing-marks.{sign}", pattern).groups > 1:
            raise Fault(f"{name}.filing-marks.{sign} may have one plain bracket, around the text that stays.")
    for key in ("record_subfield", "number_subfield", "language_subfield"):
        if len(getattr(dialect, key)) > 1:
            raise Fault(f"{name}.{key.replace('_', '-')} must be one subfield code, such as '9'.")


def _check_formats(name: str, dialect: Dialect) -> None:
    formats: dict[str, Format] = {"control": dialect.control, "tracing": dialect.tracing}
    formats |= {f"fields.{tag}": rule for tag, rule in dialect.fields.items()}
    formats |= {f"headings.{heading}": pattern for heading, pattern in dialect.headings.items()}
    formats["leader"] = Format(codes={f"/{position}": codes for position, codes in dialect.leader.items()})
    for key, row in formats.items():
        if len(row.indicators.split()) not in (0, 2):
            raise Fault(f"{name}.{key}.indicators needs the values of both indicators, as in '# 01'.")
        if any(len(code) > 1 or not lengths for code, lengths in row.lengths.items()):
            raise Fault(f"{name}.{key}.lengths needs a list for each subfield code, as in {{ a = [23, 24] }}.")
        try:
            coded_values(row.codes, dialect)
        except Fault as fault:
            raise Fault(f"{name}.{key}: {fault}") from None
