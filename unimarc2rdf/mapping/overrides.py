"""Checks that a user's file leaves standing what the code relies on in the defaults."""

import re
from collections.abc import Iterator
from typing import Any

from ..settings.tomlfile import Fault, nearest
from .schema import Mapping

_SKOS_NOTES = [
    *("skos:note", "skos:changeNote", "skos:definition", "skos:editorialNote", "skos:example", "skos:historyNote"),
    *("skos:scopeNote", "skos:notation", "skos:exactMatch", "skos:closeMatch", "skos:broadMatch", "skos:narrowMatch"),
    "skos:relatedMatch",
]
_TAG = re.compile("[a-z]{2,3}").fullmatch


def check_override(table: dict[str, Any], mapping: Mapping, defaults: Mapping) -> None:
    """`table` is the user's file, and `mapping` the result of merging it."""
    for key, text in _texts(table, ""):
        if re.search("[\x00-\x08\x0b-\x1f\x7f-\x9f]", text):
            raise Fault(f"{key} holds a control character.")
        if text == "rdf:type":
            raise Fault(f"{key} cannot be rdf:type. The class of a heading is set in [kinds].")
    for name, dialect in mapping.dialects.items():
        for tag, rule in dialect.fields.items():
            if rule.property.startswith(("skos:", "skosxl:")) and rule.property not in _SKOS_NOTES:
                advice = "A label or a link is made by its own `use`, which keeps SKOS whole."
                key = f"{name}.fields.{tag}.property"
                raise Fault(f"{key} cannot be {rule.property!r}. {nearest(rule.property, _SKOS_NOTES)} {advice}")
        for group in ("codes", "relationships"):
            for title, codes in getattr(defaults.dialects[name], group).items():
                _check_codes(f"{name}.{group}.{title}", getattr(dialect, group).get(title), codes)
    for code, tag in mapping.languages.tags.items():
        if not _TAG(tag):
            raise Fault(f"languages.tags.{code} must be a language subtag of two or three letters, not {tag!r}.")
    if "languages" in table:
        _check_scripts(mapping)


def _texts(value: Any, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, dict):
        for name, item in value.items():
            yield from _texts(item, f"{key}.{name}" if key else name)


def _check_codes(key: str, codes: dict[str, str] | None, defaults: dict[str, str]) -> None:
    if codes is None:
        raise Fault(f"{key} cannot be taken away, though each of its rows can.")
    if defaults and all(":" in term for term in defaults.values()):
        for code, term in codes.items():
            if ":" not in term:
                raise Fault(f"{key}.{code} must be a prefixed name such as 'skos:note', not {term!r}.")


def _check_scripts(mapping: Mapping) -> None:
    import regex

    for code in mapping.languages.scripts.split():
        try:
            regex.compile(rf"\p{{Script={code}}}" if re.fullmatch("[A-Z][a-z]{3}", code) else "(")
        except regex.error:
            raise Fault(f"languages.scripts: {code!r} is not the ISO 15924 code of a script in Unicode.") from None
    for language, scripts in mapping.languages.written_in.items():
        if not scripts:
            raise Fault(f"languages.written-in.{language} needs at least one script.")
